package org.jamesdnsbl.adapter;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.Objects;
import org.apache.mailet.Mail;
import org.jamesdnsbl.core.support.UserException;

/**
 * Marks a class that James loads by name, or its superclass, so that the wrong one of our two jars says which is right.
 *
 * <p>No constructor or static block of such a class could say it: the JVM fails to link the class first, for lack of
 * the other James's mail API. But Guice reads a class's annotations before that, and reading this one initialises
 * {@link Api}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface FitsJames {
    Api value() default Api.OF_THIS_JAR;

    /** The mail API that this jar was built for. */
    enum Api {
        OF_THIS_JAR;

        /** The build rewrites this name in the jar for James 3.9, as it does every other mention of the class. */
        private static final String MESSAGE_CLASS = "javax.mail.internet.MimeMessage";

        static {
            String inJames = messageClassOfJames();
            if (!inJames.equals(MESSAGE_CLASS)) {
                boolean newer = inJames.startsWith("jakarta");
                String version =
                        Objects.requireNonNullElse(Api.class.getPackage().getImplementationVersion(), "VERSION");
                throw new UserException("this is James %s: replace james-dnsbl-%s-%s.jar with james-dnsbl-%s-%3$s.jar"
                        .formatted(
                                newer ? "3.9 or later" : "3.8 or earlier",
                                newer ? "extension" : "james39",
                                version,
                                newer ? "james39" : "extension"));
            }
        }

        private static String messageClassOfJames() {
            try {
                return Mail.class.getMethod("getMessage").getReturnType().getName();
            } catch (NoSuchMethodException e) {
                throw new UserException("this James has a mailet API that james-dnsbl does not know", e);
            }
        }
    }
}
