package org.jamesdnsbl.core.context;

import java.util.List;
import org.jamesdnsbl.core.support.UserException;
import org.jamesdnsbl.core.syntax.Mistake;

/** The contexts of a tree that did not compile. Its message is that of the first. */
public final class Misfits extends UserException {
    private static final long serialVersionUID = 1L;

    /** @param context the dotted name */
    public record Misfit(String context, Mistake mistake) {}

    private final transient List<Misfit> all;

    Misfits(List<Misfit> all) {
        super(String.valueOf(all.get(0).mistake().getMessage()));
        this.all = List.copyOf(all);
    }

    public List<Misfit> all() {
        return all;
    }
}
