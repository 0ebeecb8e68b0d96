"""The programs under test and their surroundings. Each is a context manager, and works in a scratch folder."""

import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from contextlib import contextmanager, suppress
from pathlib import Path

import senders

HERE = Path(__file__).resolve().parent
PEERS = HERE.parent / "peers"
DNSBL = HERE.parent.parent / "dnsbl"
OUR_PORT, PRIMARY_PORT, PEER_PORT, POSTSCREEN_PORT, MILTER_PORT = 2525, 2526, 2535, 2536, 2537


@contextmanager
def scratch():
    # /tmp may be in memory, where a sync costs nothing.
    with tempfile.TemporaryDirectory(prefix="dnsbl-benchmark-", dir="/var/tmp") as name:
        os.chmod(name, 0o755)
        yield Path(name)


def _await_port(port, process, greets):
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline and process.poll() is None:
        try:
            with socket.create_connection(("127.0.0.1", port), 10) as connection:
                if not greets or connection.recv(3) == b"220":
                    return
        except OSError:
            time.sleep(0.005)
    sys.exit(f"did not start: {' '.join(process.args)}")


@contextmanager
def _running(command, port=None, greets=True, log=subprocess.DEVNULL):
    start = time.monotonic()
    process = subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL, stdout=log, stderr=log, start_new_session=True)
    try:
        _await_port(port, process, greets) if port else time.sleep(0.5)
        process.start_up_seconds = time.monotonic() - start
        yield process
    finally:
        if process.poll() is None:
            os.killpg(process.pid, signal.SIGTERM)
        process.wait()


def _fill(name, folder, target):
    text = (PEERS / name).read_text().replace("@FOLDER@", str(folder)).replace("@CORES@", str(os.cpu_count()))
    (folder / target).write_text(text)


@contextmanager
def dnsbl(policy="dnsbl-lists.conf", settings="", java_options="", port=OUR_PORT):
    """The shipped launcher with its default settings. It finds the name server in resolv.conf, as the peers do."""
    with scratch() as folder, open(folder / "log", "wb") as log:
        _fill(policy, folder, "dnsbl.conf")
        (folder / "server.properties").write_text(f"hostname = mx2.example.net\nsmtp.listen = 127.0.0.1:{port}\n{settings}")
        command = ["env", f"JAVA_OPTS={java_options}", DNSBL, "serve", "--conf-dir", folder, "--data-dir", folder / "data"]
        with _running(command, port, log=log) as process:
            yield process


@contextmanager
def postfix(*settings):
    with scratch() as folder:
        _fill("postfix-main.cf", folder, "main.cf")
        with open(folder / "main.cf", "a") as main:
            print(*settings, sep="\n", file=main)
        _fill("postfix-master.cf", folder, "master.cf")
        (folder / "queue").mkdir()
        (folder / "data").mkdir()
        shutil.chown(folder / "data", "postfix")
        with _running(["postfix", "-c", folder, "start-fg"], PEER_PORT) as process:
            try:
                yield process
            finally:
                subprocess.run(["postfix", "-c", folder, "abort"], capture_output=True)
                process.wait()


@contextmanager
def rspamd():
    with scratch() as folder:
        _fill("rspamd.conf", folder, "rspamd.conf")
        shutil.chown(folder, "_rspamd")
        with _running(["rspamd", "-f", "-u", "_rspamd", "-g", "_rspamd", "-c", folder / "rspamd.conf"], MILTER_PORT, greets=False) as process:
            # It listens long before it has compiled its patterns.
            before = -1
            while (now := cpu_seconds([process])) > before + 0.05:
                before = now
                time.sleep(1)
            yield process


def certificate(folder):
    """One PEM file with an RSA-2048 key and its certificate."""
    subprocess.run(["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-subj", "/CN=mx2.example.net",
                    "-keyout", folder / "key", "-out", folder / "certificate"], check=True, capture_output=True)
    (folder / "server.pem").write_text((folder / "key").read_text() + (folder / "certificate").read_text())
    return folder / "server.pem"


def compiled(name, folder):
    subprocess.run(["gcc", "-O2", "-Wall", "-o", folder / name, HERE / f"{name}.c", "-pthread", "-lssl", "-lcrypto"], check=True)
    return folder / name


@contextmanager
def primary(folder, pem):
    """Yields a function that gives the counts of primary.c."""
    def counts():
        with socket.create_connection(("127.0.0.1", PRIMARY_PORT)) as connection, connection.makefile() as lines:
            connection.sendall(b"XCOUNT\r\n")
            lines.readline()
            return list(map(int, lines.readline().split()[1:]))

    with _running([compiled("primary", folder), PRIMARY_PORT, *[pem] * bool(pem)], PRIMARY_PORT):
        yield counts


def sink():
    return _running(["smtp-sink", "-u", "nobody", "-m", 1000, f"127.0.0.1:{PRIMARY_PORT}", 1000], PRIMARY_PORT)


@contextmanager
def name_server(listed_domains=(), records=()):
    """unbound, with rbldnsd behind it. uri.test has no SOA record, so that its many "no" answers are not cached."""
    with scratch() as folder:
        (folder / "clients").write_text(f"$SOA 300 ns.test root.test 1 300 300 300 300\n127.0.0.2\n{senders.LISTED_NETWORK}\n")
        (folder / "names").write_text("\n".join(["test", *listed_domains, ""]))
        (folder / "records").write_text("".join(f"local-data: '{record}'\n" for record in records))
        _fill("unbound.conf", folder, "unbound.conf")
        lists = ["rbldnsd", "-n", "-u", "nobody", "-b", "127.0.0.1/5353", "-w", folder, "bl.test:ip4set:clients", "uri.test:dnset:names"]
        with _running(lists), _running(["unbound", "-d", "-c", folder / "unbound.conf"], 53, greets=False):
            yield


def slow_dns(seconds):
    return _running([sys.executable, HERE / "slow_dns.py", seconds])


def status(process, field):
    """A number from the kernel's status page of the process, such as Threads, or VmRSS in KB."""
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":"))


def cpu_seconds(processes):
    """What the processes and all their descendants have used, those that have ended too."""
    children, own = defaultdict(list), {}
    for page in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            pid, fields = int(page.parent.name), page.read_text().rpartition(")")[2].split()
            children[int(fields[1])].append(pid)
            own[pid] = sum(map(int, fields[11:15]))

    def ticks(pid):
        return own[pid] + sum(map(ticks, children[pid]))

    return sum(ticks(process.pid) for process in processes) / os.sysconf("SC_CLK_TCK")
