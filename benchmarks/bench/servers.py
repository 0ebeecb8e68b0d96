"""The programs under test and their surroundings. Each is a context manager, and works in a scratch folder."""

import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from contextlib import contextmanager
from pathlib import Path

HERE = Path(__file__).resolve().parent
PEERS = HERE.parent / "peers"
DNSBL = HERE.parent.parent / "dnsbl"
OUR_PORT, PRIMARY_PORT, PEER_PORT, IDLE_PEER_PORT = 2525, 2526, 2535, 2545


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
def dnsbl(policy="dnsbl-lists.conf", settings="", java_options=""):
    """The shipped launcher with its default settings. It finds the name server in resolv.conf, as the peers do."""
    with scratch() as folder, open(folder / "log", "wb") as log:
        _fill(policy, folder, "dnsbl.conf")
        (folder / "server.properties").write_text("hostname = mx2.example.net\n" + settings)
        command = ["env", f"JAVA_OPTS={java_options}", DNSBL, "serve", "--conf-dir", folder, "--data-dir", folder / "data"]
        with _running(command, OUR_PORT, log=log) as process:
            yield process


@contextmanager
def postfix():
    with scratch() as folder:
        _fill("postfix-main.cf", folder, "main.cf")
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
        with _running(["rspamd", "-f", "-u", "_rspamd", "-g", "_rspamd", "-c", folder / "rspamd.conf"], PEER_PORT, greets=False) as process:
            # It listens long before it has compiled its patterns.
            urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"http://127.0.0.1:{PEER_PORT}/ping", timeout=120)
            yield process


def sink(port=PRIMARY_PORT, counter=None):
    """With a counter, which is an open file, it writes there how many messages it has had."""
    command = ["smtp-sink", "-u", "nobody", "-m", 1000, *["-c"] * bool(counter), f"127.0.0.1:{port}", 1000]
    return _running(command, port, log=counter or subprocess.DEVNULL)


def messages_sunk(counter):
    end = os.fstat(counter.fileno()).st_size
    counts = re.findall(rb"mesg=(\d+)\r", os.pread(counter.fileno(), 200, max(0, end - 200)))
    return int(counts[-1]) if counts else 0


@contextmanager
def rbldnsd(listed_domains=()):
    """bl.test lists 127.9/16. uri.test has no SOA record, so that its many "no" answers cannot be cached."""
    with scratch() as folder:
        (folder / "clients").write_text("$SOA 300 ns.test root.test 1 300 300 300 300\n127.0.0.2\n127.9.0.0/16\n")
        (folder / "names").write_text("\n".join(["test", *listed_domains, ""]))
        zones = ["bl.test:ip4set:clients", "uri.test:dnset:names"]
        with _running(["rbldnsd", "-n", "-u", "nobody", "-b", "127.0.0.1/53", "-w", folder, *zones]) as process:
            yield process


def slow_dns(seconds):
    return _running([sys.executable, HERE / "slow_dns.py", seconds])


def status(process, field):
    """A number from the kernel's status page of the process, such as Threads, or VmRSS in KB."""
    lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field + ":"))
