package org.jamesdnsbl.core.content.wrappers;

/** How a service spells a target. */
enum Encoding {
    PLAIN,
    /** {@code https-3A__example.net_a}: a hyphen for a percent sign, an underscore for a slash. */
    PROOFPOINT,
    /** {@code my--shop-example-net}: a host within one label. */
    DASHES;

    String decode(String written) {
        return switch (this) {
            case PLAIN -> written;
            case PROOFPOINT -> written.replace('-', '%').replace('_', '/').replaceFirst("^(?i)(https?)%3A", "$1:");
            case DASHES -> written.replace('-', '.').replace("..", "-");
        };
    }
}
