"""The works that set dnsbl's rate against a peer's. Each yields rows of (work, ours, peer, ratio), and stops on a wrong answer."""

import ipaddress
import subprocess
import sys
import time
from collections import Counter, namedtuple
from contextlib import ExitStack, contextmanager
from statistics import median

import corpus
import senders
import servers

Contender = namedtuple("Contender", "port processes warm_up_seconds")
Result = namedtuple("Result", "rate cpu_milliseconds")
ROUND_SECONDS = 3


class Bench:
    """One scratch folder with the load's programs and a certificate, and the contenders that run in it."""

    def __init__(self, options, folder, stack, tls):
        self.options, self.folder, self.stack, self.tls = options, folder, stack, tls
        self.pem, self.used_addresses, self.next_port = servers.certificate(folder), 0, 2600
        self.clients = servers.compiled("clients", folder)
        stack.enter_context(servers.name_server([corpus.LISTED_DOMAIN, *options.listed], senders.records(self.pem)))
        self.counts = stack.enter_context(servers.primary(folder, self.pem if tls else None))

    def dnsbl(self, policy="dnsbl-lists.conf", settings=""):
        self.next_port += 1
        settings += f"\ntls.certificate = {self.pem}\ntls.key = {self.pem}\n"
        server = self.stack.enter_context(servers.dnsbl(policy, settings, self.options.java_options, self.next_port))
        return Contender(self.next_port, [server], self.options.warm_up)

    def postfix(self, *settings):
        if self.tls:
            settings += ("smtpd_tls_security_level = may", f"smtpd_tls_chain_files = {self.pem}", "smtp_tls_security_level = may")
        return Contender(servers.PEER_PORT, [self.stack.enter_context(servers.postfix(*settings))], 3)

    def play(self, port, network, count, at_once, mail=None):
        """Under TLS every session comes from an address that no cache knows; in clear, from one of 200."""
        first = ipaddress.ip_network(network)[1 + self.used_addresses]
        self.used_addresses += count * self.tls
        command = [self.clients, port, first, count if self.tls else 200, count, at_once, "tls" if self.tls else "clear", *[mail] * bool(mail)]
        lines = subprocess.run(list(map(str, command)), check=True, capture_output=True, text=True).stdout.splitlines()
        return Counter({int(code): int(times) for code, times in map(str.split, lines)})

    def refuse(self, port, count):
        endings = self.play(port, senders.LISTED_NETWORK, count, 50)
        _require(endings[550] + endings[554] == count, f"port {port} should have refused all, but answered {dict(endings)}")

    def relay(self, port, count, mail, may_refuse=False):
        """Returns when the primary has the last message: how many it got, and how many of them with dkim=pass."""
        before = self.counts()
        endings = self.play(port, senders.CLEAN_NETWORK, count, 20, mail)
        _require(endings[250] + (endings[550] + endings[554]) * may_refuse == count, f"port {port} answered {dict(endings)}")
        deadline = time.monotonic() + 300
        while self.counts()[0] < before[0] + endings[250]:
            _require(time.monotonic() < deadline, f"port {port} did not relay all messages")
            time.sleep(0.005)
        arrived, under_tls, signed = (now - then for now, then in zip(self.counts(), before))
        _require(under_tls == arrived * self.tls, f"port {port} relayed {under_tls} of {arrived} under TLS")
        return arrived, signed

    def race(self, work, contenders, one_round, count=None):
        """Warms each up, then lets them take turns, so that a slow minute of the machine hits them all. Returns medians."""
        def timed(contender, sessions):
            cpu, start = servers.cpu_seconds(contender.processes), time.monotonic()
            one_round(contender.port, sessions)
            return Result(sessions / (time.monotonic() - start), (servers.cpu_seconds(contender.processes) - cpu) * 1000 / sessions)

        sessions = {}
        for name, contender in contenders.items():
            start, rates = time.monotonic(), []
            while not rates or time.monotonic() - start < contender.warm_up_seconds:
                rates.append(round(timed(contender, sessions.get(name, count or 500)).rate))
                sessions[name] = count or rates[-1] * ROUND_SECONDS
            print(f"{work}, {name}, warming up: {rates}", file=sys.stderr)
        rounds = [[timed(contender, sessions[name]) for name, contender in contenders.items()] for _ in range(self.options.rounds)]
        for name, results in zip(contenders, zip(*rounds)):
            print(f"{work}, {name}: {[round(result.rate) for result in results]}", file=sys.stderr)
        return {name: Result(*map(median, zip(*results))) for name, results in zip(contenders, zip(*rounds))}

    def mail_of_10_kb(self, signed=False):
        return senders.mail_file(self.folder, [corpus.plain(number, 10240) for number in range(400)], self.pem, lambda _: signed)


@contextmanager
def _bench(options, tls):
    with servers.scratch() as folder, ExitStack() as stack:
        yield Bench(options, folder, stack, tls)


def _require(holds, complaint):
    if not holds:
        sys.exit(complaint)


def _rows(work, results):
    def cell(result):
        return f"{result.rate:,.0f}/s, {result.cpu_milliseconds:.2f} ms"

    ours = results.pop("dnsbl")
    for name, peer in results.items():
        yield work, cell(ours), f"{name}: {cell(peer)}", f"{ours.rate / peer.rate:.2f}"


def _without_history(bench):
    return {"dnsbl without history": bench.dnsbl(settings="history.keep = 0")} if bench.tls else {}


def _refuse(options, work, tls):
    with _bench(options, tls) as bench:
        postfix = bench.postfix("smtpd_peername_lookup = no")
        contenders = {"dnsbl": bench.dnsbl(), "smtpd": postfix, "postscreen": postfix._replace(port=servers.POSTSCREEN_PORT)}
        yield from _rows(work, bench.race(work, contenders | _without_history(bench), bench.refuse))


def _relay(options, work, tls):
    with _bench(options, tls) as bench:
        mail, contenders = bench.mail_of_10_kb(), {"dnsbl": bench.dnsbl(), "Postfix": bench.postfix()}
        yield from _rows(work, bench.race(work, contenders | _without_history(bench), lambda port, count: bench.relay(port, count, mail)))


def refuse_tls(options):
    return _refuse(options, "Refuse, with STARTTLS", tls=True)


def relay_tls(options):
    return _relay(options, "Relay 10 KB, with STARTTLS", tls=True)


def refuse(options):
    return _refuse(options, "Refuse, in clear", tls=False)


def relay(options):
    return _relay(options, "Relay 10 KB, in clear", tls=False)


def whole_job(options):
    def one_round(port, count):
        tallies[port] = bench.relay(port, count, mail, may_refuse=True)

    messages, tallies = list(corpus.read(options.corpus) if options.corpus else corpus.generate()), {}
    with _bench(options, tls=True) as bench:
        mail = senders.mail_file(bench.folder, messages, bench.pem, lambda number: number % 2)
        rspamd = bench.stack.enter_context(servers.rspamd())
        peer = bench.postfix(f"smtpd_milters = inet:127.0.0.1:{servers.MILTER_PORT}")
        contenders = {"dnsbl": bench.dnsbl("dnsbl-whole-job.conf"), "Postfix with Rspamd": peer._replace(processes=[*peer.processes, rspamd])}
        results = bench.race("The whole job", contenders, one_round, len(messages))
        for name, contender in contenders.items():
            relayed, signed = tallies[contender.port]
            print(f"The whole job, {name}: relayed {relayed} of {len(messages)}, {signed} with dkim=pass", file=sys.stderr)
            _require(signed > 0.45 * relayed, f"{name} should have verified half of the messages")
            _require(relayed < len(messages) or (options.corpus and not options.listed), f"{name} should have refused the listed links")
        yield from _rows(f"The whole job, on {len(messages):,} {'saved' if options.corpus else 'generated'} messages", results)


def dmarc(options):
    def one_round(port, count):
        relayed, signed = bench.relay(port, count, mail)
        _require(signed == relayed * (port == contenders["dnsbl"].port), f"port {port} marked {signed} of {relayed} with dkim=pass")

    with _bench(options, tls=True) as bench:
        mail, contenders = bench.mail_of_10_kb(signed=True), {"dnsbl": bench.dnsbl("dnsbl-dmarc.conf"), "dnsbl without it": bench.dnsbl()}
        yield from _rows("Relay signed 10 KB with STARTTLS and `dmarc mark`", bench.race("dmarc", contenders, one_round))


ALL = {work.__name__.replace("_", "-"): work for work in (refuse_tls, relay_tls, whole_job, refuse, relay, dmarc)}
