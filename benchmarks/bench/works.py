"""The works that are measured. Each yields rows of (work, ours, peer, ratio), and stops on a wrong answer."""

import subprocess
import sys
import tempfile
import time
from statistics import median

import corpus
import load
import servers

WARM_UP_SECONDS = 15
ROUNDS = 5


def _rate(name, one_round):
    """The median of the rounds after the warm-up. Every figure goes to stderr, so that the spread can be seen."""
    start, warm_up = time.monotonic(), []
    while time.monotonic() - start < WARM_UP_SECONDS:
        warm_up.append(round(one_round()))
    rates = [round(one_round()) for _ in range(ROUNDS)]
    print(f"{name}: warm-up {warm_up}, then {rates}", file=sys.stderr)
    return median(rates)


def _require(results, count, *codes):
    if sum(results[code] for code in codes) != count:
        sys.exit(f"expected {count} answers of {' or '.join(codes)}, got {dict(results)}")


def _client(network, number):
    return f"127.{network}.{number // 250}.{number % 250 + 1}"


def _row(work, ours, peer_name, peer):
    return work, f"{ours:,}/s", f"{peer_name} {peer:,}/s", f"{ours / peer:.2f}"


def refuse(_):
    def measure(name, server, code, count=6000):
        def one_round():
            seconds, results = load.play(((_client(9, n % 200), load.smtp()) for n in range(count)), 50)
            _require(results, count, code)
            return count / seconds

        with server:
            return _rate(f"refuse, {name}", one_round)

    with servers.rbldnsd():
        ours = measure("dnsbl", servers.dnsbl(), "550")
        yield _row("Refuse listed clients", ours, "Postfix", measure("Postfix", servers.postfix(), "554"))
        yield _row("The same, against a server that checks nothing", ours, "smtp-sink", measure("smtp-sink", servers.sink(load.PORT), "250"))


def relay(_):
    def measure(name, server, count=3000):
        def one_round():
            start, goal = time.monotonic(), servers.messages_sunk(counter) + count
            subprocess.run(["smtp-source", "-s", "20", "-l", "10240", "-m", str(count), "-f", "ann@example.org",
                            "-t", "bob@one.example", f"127.0.0.1:{load.PORT}"], check=True)
            while servers.messages_sunk(counter) < goal:
                if time.monotonic() - start > 300:
                    sys.exit(f"{name} did not relay all messages")
                time.sleep(0.005)
            return count / (time.monotonic() - start)

        with server:
            return _rate(f"relay, {name}", one_round)

    with servers.rbldnsd(), tempfile.TemporaryFile() as counter, servers.sink(counter=counter):
        yield _row("Relay 10 KB messages", measure("dnsbl", servers.dnsbl()), "Postfix", measure("Postfix", servers.postfix()))


def crowd(_):
    def play(network, count):
        return load.play(((_client(network, n), load.smtp()) for n in range(count)), count, give_up_after=30)

    with servers.slow_dns(2):
        with servers.postfix():
            peer = f"Postfix answered {play(10, 5000)[1]['250']:,} in 30 s"
        with servers.dnsbl() as server:
            play(10, 5000)
            for first, count in ((20, 5000), (30, 10000)):
                rounds = [play(first + n, count) for n in range(3)]
                for _, results in rounds:
                    _require(results, count, "250")
                print(f"crowd of {count}: {[round(seconds, 2) for seconds, _ in rounds]}", file=sys.stderr)
                ours = f"all in {median(seconds for seconds, _ in rounds):.1f} s; peak {servers.status(server, 'VmHWM') // 1024} MB resident"
                yield f"{count:,} clients at once, DNS takes 2 s", ours, peer if count == 5000 else "", ""


def steady(_):
    message = corpus.dot_stuffed(next(corpus.generate()))
    with servers.slow_dns(20), servers.sink(), servers.dnsbl(settings="dns.timeout = 30s") as server:
        # The thread pools have fixed sizes, but start on first use. These two clients are answered at once.
        load.play(((f"127.0.0.{n % 2 + 3}", load.smtp(message)) for n in range(2000)), 50)
        for network, per_second in ((40, 20), (41, 200)):
            count, threads = per_second * 25, [servers.status(server, "Threads")]
            _, results = load.play(((_client(network, n), load.smtp(message)) for n in range(count)), count, per_second=per_second,
                                   now_and_then=lambda: threads.append(servers.status(server, "Threads")))
            _require(results, count, "250")
            yield f"{per_second} messages/s, DNS takes 20 s", f"{threads[0]} threads before, at most {max(threads)} during", "", ""


def content(options):
    messages = list(corpus.read(options.corpus) if options.corpus else corpus.generate())

    def measure(name, server, dialogue, prepared, reply_ended):
        def one_round():
            seconds, results = load.play((("127.8.0.1", dialogue(message)) for message in prepared), 20, reply_ended)
            _require(results, len(messages), "250", "550")
            refused.add(results["550"])
            return len(messages) / seconds

        refused = set()
        with server:
            rate = _rate(f"content, {name}", one_round)
        print(f"content, {name}: refused {sorted(refused)} of {len(messages)}", file=sys.stderr)
        if refused == {0} and not options.corpus:
            sys.exit(f"{name} refused nothing, so it did not ask the list")
        return rate

    with servers.rbldnsd([corpus.LISTED_DOMAIN, *options.listed]), servers.sink():
        ours = measure("dnsbl", servers.dnsbl("dnsbl-content.conf"), load.smtp, list(map(corpus.dot_stuffed, messages)), load.smtp_reply_ended)
        peer = measure("Rspamd", servers.rspamd(), load.rspamd, messages, load.http_reply_ended)
        yield _row(f"Content of {len(messages):,} {'saved' if options.corpus else 'generated'} messages", ours, "Rspamd", peer)


def start(_):
    starts, memory, checks = [], [], []
    with servers.rbldnsd():
        for _ in range(ROUNDS):
            with servers.dnsbl() as server:
                starts.append(server.start_up_seconds)
                time.sleep(3)
                memory.append(servers.status(server, "VmRSS") // 1024)
                before = time.monotonic()
                subprocess.run([servers.DNSBL, "check", "--conf-dir", servers.DNSBL.parent / "conf-samples/provider"], check=True, capture_output=True)
                checks.append(time.monotonic() - before)
    yield "Start to the first 220", f"{median(starts):.2f} s", "", ""
    yield "Resident memory when idle", f"{median(memory)} MB", "", ""
    yield "`dnsbl check` of the provider sample", f"{median(checks):.2f} s", "", ""


ALL = {work.__name__: work for work in (refuse, relay, crowd, steady, content, start)}
