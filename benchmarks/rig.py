"""A server in a folder of its own, with primaries and clients, all on loopback. For the queue's benchmarks."""

import asyncio
import contextlib
import math
import os
import socket
import subprocess
import tempfile
import time
from pathlib import Path

COMMAND = Path(__file__).resolve().parent.parent / "dnsbl"


def free_ports(count):
    with contextlib.ExitStack() as stack:
        return [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(count)]


def percentile(values, share):
    return sorted(values)[math.ceil(len(values) * share) - 1]


def table(rows):
    print("| Measure | Result |\n|---|---|")
    for name, value in rows:
        print(f"| {name} | {value} |")


def message(mark, size=1000, text="", subject="A message"):
    head = f"From: Ann <ann@example.org>\r\nSubject: {subject}\r\nX-Mark: {mark}\r\n\r\n{text}".encode()
    return head + (b"x" * 78 + b"\r\n") * max(0, (size - len(head)) // 80)


class Server:
    """The product in a 256 MB heap. Leaving the `with` block kills it and removes its folder."""

    def __init__(self, port, policy, settings):
        self.port, self.process = port, None
        self.scratch = tempfile.TemporaryDirectory(prefix="dnsbl-benchmark-")
        self.folder = Path(self.scratch.name)
        self.data = self.folder / "data"
        (self.folder / "dnsbl.conf").write_text(policy)
        settings = {"hostname": "mx2.example.net", "smtp.listen": f"127.0.0.1:{port}", **settings}
        (self.folder / "server.properties").write_text("".join(f"{key} = {value}\n" for key, value in settings.items()))
        subprocess.run([COMMAND, "--version"], check=True, stdout=subprocess.DEVNULL)  # Builds, if need be.

    def command(self, *words):
        return [str(word) for word in (COMMAND, *words, "--conf-dir", self.folder, "--data-dir", self.data)]

    async def start(self):
        """Returns the seconds until the first 220."""
        began = time.monotonic()
        with open(self.folder / "log", "wb") as log:
            options = f"{os.environ.get('JAVA_OPTS', '')} -Xmx256m"
            self.process = subprocess.Popen(self.command("serve"), stderr=log, env={**os.environ, "JAVA_OPTS": options})
        while True:
            with contextlib.suppress(OSError):
                async with Client(self.port):
                    return time.monotonic() - began
            self.require_alive()
            await asyncio.sleep(0.02)

    def require_alive(self):
        if self.process.poll() is not None:
            raise SystemExit("the server has ended:\n" + (self.folder / "log").read_text(errors="replace")[-2000:])

    async def stop(self):
        self.process.terminate()
        await asyncio.to_thread(self.process.wait)

    def kill(self):
        self.process.kill()
        self.process.wait()

    async def output(self, *words):
        return await asyncio.to_thread(subprocess.check_output, self.command(*words), text=True)

    async def live_megabytes(self):
        """What a full collection leaves."""
        command = ["jcmd", str(self.process.pid), "GC.class_histogram"]
        histogram = await asyncio.to_thread(subprocess.check_output, command, text=True)
        return int(histogram.split()[-1]) / (1 << 20)

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        if self.process:
            self.kill()
        self.scratch.cleanup()


class Client:
    def __init__(self, port, source="127.0.0.1"):
        self.port, self.source = port, source

    async def __aenter__(self):
        self.reader, self.writer = await asyncio.open_connection("127.0.0.1", self.port, local_addr=(self.source, 0))
        try:
            if await self.reply() != 220 or await self.ask("EHLO client.example.org") != 250:
                raise ConnectionError("not greeted")
        except OSError:
            self.writer.close()
            raise
        return self

    async def __aexit__(self, *failure):
        self.writer.close()

    async def reply(self):
        while (line := await self.reader.readline())[3:4] == b"-":
            pass
        if not line:
            raise ConnectionError("the server hung up")
        return int(line[:3])

    async def ask(self, command):
        self.writer.write(command.encode() + b"\r\n")
        return await self.reply()

    async def send(self, content, *recipients, sender="ann@example.org"):
        """Returns the code of the first refusal, or 250."""
        for command in (f"MAIL FROM:<{sender}>", *(f"RCPT TO:<{to}>" for to in recipients), "DATA"):
            if (code := await self.ask(command)) >= 400:
                await self.ask("RSET")
                return code
        self.writer.write(content + b".\r\n")
        return await self.reply()


class Primary:
    """Takes mail, and calls `arrived(mark, content, connection)` just before its 250."""

    def __init__(self, port, arrived):
        self.port, self.arrived, self.listener, self.connections = port, arrived, None, 0

    async def answer(self, recipient):
        return b"250 2.1.5 ok\r\n"

    async def start(self):
        self.listener = await asyncio.start_server(self.talk, "127.0.0.1", self.port, limit=8 << 20, backlog=512)

    def stop_listening(self):
        self.listener.close()

    async def talk(self, reader, writer):
        self.connections += 1
        connection, accepted = self.connections, False
        with contextlib.closing(writer), contextlib.suppress(OSError, asyncio.IncompleteReadError, asyncio.CancelledError):
            writer.write(b"220 primary.example.org\r\n")
            while (line := await reader.readline()) and (verb := line[:4].upper()) != b"QUIT":
                reply = b"250 ok\r\n"
                if verb == b"EHLO":
                    reply = b"250-primary.example.org\r\n250-PIPELINING\r\n250 8BITMIME\r\n"
                elif verb == b"MAIL":
                    accepted = False
                elif verb == b"RCPT":
                    reply = await self.answer(line.partition(b"<")[2].partition(b">")[0].decode())
                    accepted |= reply.startswith(b"2")
                elif verb == b"DATA" and not accepted:
                    reply = b"554 5.5.1 no valid recipients\r\n"
                elif verb == b"DATA":
                    writer.write(b"354 go on\r\n")
                    content = (await reader.readuntil(b"\r\n.\r\n"))[:-3]
                    self.arrived(content.partition(b"\nX-Mark: ")[2].partition(b"\r")[0].decode(), content, connection)
                await writer.drain()
                writer.write(reply)
                if reply.startswith(b"421"):
                    break


class Stopwatch:
    """Times mail from the client's connecting until the primary has it whole."""

    def __init__(self, port):
        self.port, self.waiting, self.sent = port, {}, 0

    def arrived(self, mark, content, connection):
        if arrival := self.waiting.pop(mark, None):
            arrival.set_result(time.monotonic())

    async def time(self, recipient, source="127.0.0.1", size=10_240):
        """Returns the server's reply and the seconds, which are infinite if the mail was not out in a minute."""
        self.sent += 1
        mark, began, code = f"timed-{self.sent}", time.monotonic(), 0
        arrival = self.waiting[mark] = asyncio.get_running_loop().create_future()
        with contextlib.suppress(OSError):
            async with asyncio.timeout(60):
                async with Client(self.port, source) as client:
                    code = await client.send(message(mark, size), recipient)
                if code == 250:
                    return code, await arrival - began
        del self.waiting[mark]
        return code, math.inf
