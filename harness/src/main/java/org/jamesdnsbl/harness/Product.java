package org.jamesdnsbl.harness;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A form in which the product runs: the standalone server, or the extension in a stock James. */
interface Product {
    /** The name of the settings file in the configuration folder. */
    String settingsFile();

    /** The settings that keep this form on loopback, beyond those that all forms share. */
    Map<String, String> settings(MailLab lab);

    /** Last changes to the scratch folder, whose {@code conf} is already filled. */
    void prepare(MailLab lab, Scratch scratch);

    List<String> serveCommand(MailLab lab);

    boolean isReady(MailLab lab, String logSinceStart);

    Path dataFolder(Scratch scratch);

    /** Called once before the first start, and once after it. */
    void addUsers(MailLab lab, List<String> logins, boolean running);
}
