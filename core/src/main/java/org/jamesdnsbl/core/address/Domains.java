package org.jamesdnsbl.core.address;

import com.ibm.icu.text.IDNA;
import com.ibm.icu.util.ICUException;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** Domain names in the form in which they are compared: lower-case ASCII with no trailing dot. */
public final class Domains {
    private Domains() {}

    /** Converts as browsers do (non-transitional UTS 46). Empty if a name beyond ASCII has no ASCII form. */
    public static Optional<String> toAscii(String name) {
        Optional<String> ascii = isAscii(name) ? Optional.of(name.toLowerCase(Locale.ROOT)) : Uts46.toAscii(name);
        return ascii.map(text -> text.endsWith(".") ? text.substring(0, text.length() - 1) : text);
    }

    private static boolean isAscii(String name) {
        for (int i = 0; i < name.length(); i++) {
            if (name.charAt(i) > 0x7F) {
                return false;
            }
        }
        return true;
    }

    /** A class of its own, so that ICU's tables load only when a name needs them. */
    private static final class Uts46 {
        private static final int MAX_LENGTH = 1000;
        private static final IDNA CONVERTER =
                IDNA.getUTS46Instance(IDNA.NONTRANSITIONAL_TO_ASCII | IDNA.CHECK_BIDI | IDNA.CHECK_CONTEXTJ);
        private static final Set<IDNA.Error> BROWSERS_ALLOW = EnumSet.of(
                IDNA.Error.EMPTY_LABEL,
                IDNA.Error.LABEL_TOO_LONG,
                IDNA.Error.DOMAIN_NAME_TOO_LONG,
                IDNA.Error.LEADING_HYPHEN,
                IDNA.Error.TRAILING_HYPHEN,
                IDNA.Error.HYPHEN_3_4);

        static Optional<String> toAscii(String name) {
            if (name.length() > MAX_LENGTH) {
                return Optional.empty();
            }
            IDNA.Info info = new IDNA.Info();
            try {
                String ascii =
                        CONVERTER.nameToASCII(name, new StringBuilder(), info).toString();
                return BROWSERS_ALLOW.containsAll(info.getErrors()) ? Optional.of(ascii) : Optional.empty();
            } catch (ICUException expandsBeyondAnyName) {
                return Optional.empty();
            }
        }
    }
}
