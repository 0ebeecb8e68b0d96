package org.jamesdnsbl.core.support;

/** A place in a file that the operator wrote. Lines and columns count from 1. */
public record Position(String file, int line, int column) {
    /** {@code file:line}, as explanations cite it. */
    public String fileAndLine() {
        return file + ":" + line;
    }

    @Override
    public String toString() {
        return file + ":" + line + ":" + column;
    }
}
