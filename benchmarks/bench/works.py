"""The works that measure waiting, size and start-up. Each yields rows of (work, ours, peer, ratio), and stops on a wrong answer."""

import sys
import time
from statistics import median

import corpus
import load
import servers
from servers import OUR_PORT, PEER_PORT

ROUNDS = 5


def _require(results, count, *codes):
    if sum(results[code] for code in codes) != count:
        sys.exit(f"expected {count} answers of {' or '.join(codes)}, got {dict(results)}")


def _client(network, number):
    return f"127.{network}.{number // 250}.{number % 250 + 1}"


def crowd(_):
    def play(network, count, port=OUR_PORT):
        return load.play(port, ((_client(network, n), load.smtp()) for n in range(count)), count, give_up_after=30)

    with servers.slow_dns(2):
        with servers.postfix("smtpd_peername_lookup = no"):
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


def large(_):
    def seconds_to_refuse(*messages):
        jobs = [("127.8.0.1", load.smtp(memoryview(corpus.dot_stuffed(message)))) for message in messages]
        seconds, results = load.play(OUR_PORT, jobs, len(jobs))
        _require(results, len(jobs), "550")
        return seconds

    messages = dict(corpus.extremes())
    with servers.name_server([corpus.LISTED_DOMAIN]), servers.dnsbl("dnsbl-content.conf", java_options="-Xmx256m") as server:
        for name, message in messages.items():
            yield name, f"{median(seconds_to_refuse(message) for _ in range(3)):.2f} s", "", ""
        seconds = seconds_to_refuse(*list(messages.values()) * 2)
        yield "Two of each, all at once", f"{seconds:.1f} s; peak {servers.status(server, 'VmHWM') // 1024} MB resident", "", ""


def start(_):
    starts, memory = [], []
    with servers.name_server():
        for _ in range(ROUNDS):
            with servers.dnsbl() as server:
                starts.append(server.start_up_seconds)
                time.sleep(3)
                memory.append(servers.status(server, "VmRSS") // 1024)
    yield "Start to the first 220", f"{median(starts):.2f} s", "", ""
    yield "Resident memory when idle", f"{median(memory)} MB", "", ""


ALL = {work.__name__: work for work in (crowd, steady, large, start)}
