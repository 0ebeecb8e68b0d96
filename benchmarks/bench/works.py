"""The works that are measured. Each yields rows of (work, ours, peer, ratio), and stops on a wrong answer."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from statistics import median

import corpus
import load
import servers
from servers import IDLE_PEER_PORT, OUR_PORT, PEER_PORT

WARM_UP_SECONDS = 30
ROUNDS = 5


def _rates(work, contenders):
    """Warms each up, then lets them take turns, so that a slow minute of the machine hits them all. Returns medians."""
    for name, one_round in contenders.items():
        start, warm_up = time.monotonic(), []
        while time.monotonic() - start < WARM_UP_SECONDS:
            warm_up.append(round(one_round()))
        print(f"{work}, {name}, warming up: {warm_up}", file=sys.stderr)
    rounds = [[round(one_round()) for one_round in contenders.values()] for _ in range(ROUNDS)]
    for name, rates in zip(contenders, zip(*rounds)):
        print(f"{work}, {name}: {list(rates)}", file=sys.stderr)
    return [median(rates) for rates in zip(*rounds)]


def _require(results, count, *codes):
    if sum(results[code] for code in codes) != count:
        sys.exit(f"expected {count} answers of {' or '.join(codes)}, got {dict(results)}")


def _client(network, number):
    return f"127.{network}.{number // 250}.{number % 250 + 1}"


def _row(work, ours, peer_name, peer):
    return work, f"{ours:,}/s", f"{peer_name} {peer:,}/s", f"{ours / peer:.2f}"


def refuse(_):
    def one_round(port, code, count=6000):
        seconds, results = load.play(port, ((_client(9, n % 200), load.smtp()) for n in range(count)), 50)
        _require(results, count, code)
        return count / seconds

    with servers.rbldnsd(), servers.dnsbl(), servers.postfix(), servers.sink(IDLE_PEER_PORT):
        ours, postfix, sink = _rates("refuse", {"dnsbl": partial(one_round, OUR_PORT, "550"),
                                                "Postfix": partial(one_round, PEER_PORT, "554"),
                                                "smtp-sink": partial(one_round, IDLE_PEER_PORT, "250")})
    yield _row("Refuse listed clients", ours, "Postfix", postfix)
    yield _row("The same, against a server that checks nothing", ours, "smtp-sink", sink)


def _await_sunk(counter, goal):
    deadline = time.monotonic() + 300
    while servers.messages_sunk(counter) < goal:
        if time.monotonic() > deadline:
            sys.exit("not all messages were relayed")
        time.sleep(0.005)


def relay(_):
    def one_round(port, count=3000):
        start, goal = time.monotonic(), servers.messages_sunk(counter) + count
        subprocess.run(["smtp-source", "-s", "20", "-l", "10240", "-m", str(count), "-f", "ann@example.org",
                        "-t", "bob@one.example", f"127.0.0.1:{port}"], check=True)
        _await_sunk(counter, goal)
        return count / (time.monotonic() - start)

    with servers.rbldnsd(), tempfile.TemporaryFile() as counter, servers.sink(counter=counter), servers.dnsbl(), servers.postfix():
        ours, postfix = _rates("relay", {"dnsbl": partial(one_round, OUR_PORT), "Postfix": partial(one_round, PEER_PORT)})
    yield _row("Relay 10 KB messages", ours, "Postfix", postfix)


def crowd(_):
    def play(network, count, port=OUR_PORT):
        return load.play(port, ((_client(network, n), load.smtp()) for n in range(count)), count, give_up_after=30)

    with servers.slow_dns(2):
        with servers.postfix():
            peer = f"Postfix answered {play(10, 5000, PEER_PORT)[1]['250']:,} in 30 s"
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
        load.play(OUR_PORT, ((f"127.0.0.{n % 2 + 3}", load.smtp(message)) for n in range(2000)), 50)
        for network, per_second in ((40, 20), (41, 200)):
            count, threads = per_second * 25, [servers.status(server, "Threads")]
            _, results = load.play(OUR_PORT, ((_client(network, n), load.smtp(message)) for n in range(count)), count, per_second=per_second,
                                   now_and_then=lambda: threads.append(servers.status(server, "Threads")))
            _require(results, count, "250")
            yield f"{per_second} messages/s, DNS takes 20 s", f"{threads[0]} threads before, at most {max(threads)} during", "", ""


def content(options):
    messages = list(corpus.read(options.corpus) if options.corpus else corpus.generate())

    def compare(work, texts, must_refuse):
        def one_round(port, dialogue, prepared, reply_ended):
            start, sunk = time.monotonic(), servers.messages_sunk(counter)
            _, results = load.play(port, (("127.8.0.1", dialogue(message)) for message in prepared), 20, reply_ended)
            _require(results, len(texts), "250", "550")
            if port == OUR_PORT:
                _await_sunk(counter, sunk + results["250"])
            refused[port] = results["550"]
            return len(texts) / (time.monotonic() - start)

        refused, stuffed = {}, list(map(corpus.dot_stuffed, texts))
        ours, rspamd = _rates("content", {"dnsbl": partial(one_round, OUR_PORT, load.smtp, stuffed, load.smtp_reply_ended),
                                          "Rspamd": partial(one_round, PEER_PORT, load.rspamd, texts, load.http_reply_ended)})
        print(f"content: dnsbl refused {refused[OUR_PORT]} and Rspamd {refused[PEER_PORT]} of {len(texts)}", file=sys.stderr)
        if must_refuse and not all(refused.values()):
            sys.exit("both should have refused the messages with a listed link")
        return _row(work, ours, "Rspamd", rspamd)

    with servers.rbldnsd([corpus.LISTED_DOMAIN, *options.listed]), tempfile.TemporaryFile() as counter, servers.sink(counter=counter), \
            servers.dnsbl("dnsbl-content.conf"), servers.rspamd():
        kind = "saved" if options.corpus else "generated"
        yield compare(f"Content of {len(messages):,} {kind} messages; dnsbl also stores and relays them", messages,
                      options.listed or not options.corpus)
        # Rspamd only gives a verdict. So does dnsbl for a message that it refuses.
        yield compare("The same with a listed link added, so that both only judge", list(map(corpus.with_listed_link, messages)), True)


def large(_):
    def seconds_to_refuse(*messages):
        jobs = [("127.8.0.1", load.smtp(memoryview(corpus.dot_stuffed(message)))) for message in messages]
        seconds, results = load.play(OUR_PORT, jobs, len(jobs))
        _require(results, len(jobs), "550")
        return seconds

    messages = dict(corpus.extremes())
    with servers.rbldnsd([corpus.LISTED_DOMAIN]), servers.dnsbl("dnsbl-content.conf", java_options="-Xmx256m") as server:
        for name, message in messages.items():
            yield name, f"{median(seconds_to_refuse(message) for _ in range(3)):.2f} s", "", ""
        seconds = seconds_to_refuse(*list(messages.values()) * 2)
        yield "Two of each, all at once", f"{seconds:.1f} s; peak {servers.status(server, 'VmHWM') // 1024} MB resident", "", ""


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


ALL = {work.__name__: work for work in (refuse, relay, crowd, steady, content, large, start)}
