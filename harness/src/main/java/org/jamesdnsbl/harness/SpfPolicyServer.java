package org.jamesdnsbl.harness;

import java.util.List;

/** Debian's policyd-spf, by which a {@link Postfix} refuses an SPF fail. It asks one {@link DnsServer} and no other. */
public final class SpfPolicyServer implements AutoCloseable {
    /** The program speaks on its standard streams, and has no setting for the resolver. */
    private static final String ON_A_PORT = """
            import os, socketserver, spf, sys
            from spf_engine.policyd_spf import main
            port, dns_port, conf = sys.argv[1:]
            if hasattr(spf, 'DNS'):
                spf.DNS.defaults.update(server=['127.0.0.1'], port=int(dns_port))
            else:
                resolver = spf.dns.resolver.default_resolver = spf.dns.resolver.Resolver(configure=False)
                resolver.nameservers, resolver.port = ['127.0.0.1'], int(dns_port)

            class Session(socketserver.BaseRequestHandler):
                def handle(self):
                    os.dup2(self.request.fileno(), 0)
                    os.dup2(self.request.fileno(), 1)
                    sys.stdin, sys.stdout, sys.argv = open(0), open(1, 'w'), ['policyd-spf', conf]
                    main()

            socketserver.ForkingTCPServer(('127.0.0.1', int(port)), Session).serve_forever()
            """;

    private final Scratch scratch = new Scratch("policyd-spf");
    private final int port = Ports.free();
    private final Daemon daemon;

    private SpfPolicyServer(DnsServer dns) {
        Programs.find("policyd-spf", "postfix-policyd-spf-python");
        // By default it trusts all of loopback.
        String conf = scratch.write("conf", "skip_addresses = 192.0.2.0/24\nHELO_reject = No_Check\ndebugLevel = -1\n")
                .toString();
        List<String> command =
                List.of(Python.PROGRAM, "-c", ON_A_PORT, String.valueOf(port), String.valueOf(dns.port()), conf);
        daemon = new Daemon(command, scratch.root(), scratch.resolve("log"))
                .awaitReady("policyd-spf", () -> Ports.accepts(port));
    }

    public static SpfPolicyServer start(DnsServer dns) {
        return new SpfPolicyServer(dns);
    }

    /** The line for Postfix's main.cf. */
    public String mainCf() {
        return "smtpd_recipient_restrictions = check_policy_service inet:" + Ports.LOOPBACK + ":" + port;
    }

    @Override
    public void close() {
        daemon.kill();
        scratch.close();
    }
}
