package org.jamesdnsbl.harness;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.List;

/** Debian's Rspamd on a loopback port, with none of its modules, so that it looks nothing up. */
public final class RspamdServer implements AutoCloseable {
    private final Scratch scratch = new Scratch("rspamd");
    private final int port = Ports.free();
    private final Daemon daemon;

    private RspamdServer(String rules) {
        scratch.write("rules.lua", rules + "\n");
        // The full list of suffixes takes seconds to compile.
        scratch.write("suffixes", "com\nnet\norg\n");
        scratch.write("rspamd.conf", """
                options {
                  filters = "";
                  url_tld = "%1$s/suffixes";
                  hs_cache_dir = "%1$s";
                  tempdir = "%1$s";
                  disable_hyperscan = true;
                  dns { nameserver = ["%2$s:%3$d"]; }
                }
                lua = "%1$s/rules.lua";
                logging { type = "console"; level = "info"; }
                lang_detection { languages_enable = ["en"]; }
                actions { reject = 15; }
                worker "normal" { bind_socket = "%4$s"; count = 1; }
                """.formatted(scratch.root(), Ports.LOOPBACK, Ports.free(), address()));
        daemon = new Daemon(
                List.of(
                        Programs.find("rspamd", "rspamd"),
                        "--no-fork",
                        "--insecure",
                        "--config=" + scratch.resolve("rspamd.conf")),
                scratch.root(),
                scratch.resolve("log"));
    }

    /** With only these rules, in Lua, such as {@code rspamd_config.PILLS = {score = 7, callback = ...}}. */
    public static RspamdServer start(String rules) {
        RspamdServer server = new RspamdServer(rules);
        server.daemon.awaitReady("rspamd", server::answers);
        return server;
    }

    public String address() {
        return Ports.LOOPBACK + ":" + port;
    }

    /** It listens long before it answers. */
    private boolean answers() {
        try {
            HttpURLConnection ping = (HttpURLConnection)
                    URI.create("http://" + address() + "/ping").toURL().openConnection(Proxy.NO_PROXY);
            ping.setReadTimeout(1000);
            return ping.getResponseCode() == HttpURLConnection.HTTP_OK;
        } catch (IOException notYet) {
            return false;
        }
    }

    @Override
    public void close() {
        daemon.kill();
        scratch.close();
    }
}
