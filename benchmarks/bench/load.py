"""Many clients on one thread. A dialogue is a generator that yields bytes to send and gets each reply."""

import select
import socket
import time
from collections import Counter


def _reply_ended(data):
    return data.endswith(b"\n") and data[data.rfind(b"\n", 0, -1) + 4:][:1] == b" "


def smtp(message=None):
    """Returns the code of the last reply that decided: to RCPT, or to the message, which is dot-stuffed."""
    reply = yield b""
    for command in (b"EHLO client.example.org\r\n", b"MAIL FROM:<ann@example.org>\r\n", b"RCPT TO:<bob@one.example>\r\n"):
        if reply.startswith(b"2"):
            reply = yield command
    if message and reply.startswith(b"2"):
        yield b"DATA\r\n"
        reply = yield message
    yield b"QUIT\r\n"
    return reply[:3].decode()


class _Client:
    def __init__(self, port, source, dialogue):
        self.dialogue, self.unsent, self.received = dialogue, next(dialogue), b""
        self.socket = socket.socket(type=socket.SOCK_STREAM | socket.SOCK_NONBLOCK)
        # IP_BIND_ADDRESS_NO_PORT: without it, the search for a free port would be what is measured.
        self.socket.setsockopt(socket.SOL_IP, 24, 1)
        self.socket.bind((source, 0))
        self.socket.connect_ex(("127.0.0.1", port))
        self.waits_for = select.EPOLLOUT if self.unsent else select.EPOLLIN

    def step(self):
        if not self.unsent:
            data = self.socket.recv(65536)
            if not data:
                raise ConnectionError
            self.received += data
            if _reply_ended(self.received):
                self.unsent, self.received = self.dialogue.send(self.received), b""
        if self.unsent:
            self.unsent = self.unsent[self.socket.send(self.unsent):]


def play(port, jobs, at_once, per_second=None, give_up_after=300, now_and_then=None):
    """Plays (source address, dialogue) jobs. Returns the seconds that it took, and how often each result came."""
    jobs, clients, results, started = iter(jobs), {}, Counter(), 0
    job, start, last_look = next(jobs, None), time.monotonic(), 0
    with select.epoll() as poll:
        while (job or clients) and (elapsed := time.monotonic() - start) < give_up_after:
            while job and len(clients) < at_once and (not per_second or started <= elapsed * per_second):
                client, job, started = _Client(port, *job), next(jobs, None), started + 1
                clients[client.socket.fileno()] = client
                poll.register(client.socket, client.waits_for)
            for descriptor, _ in poll.poll(0.02):
                client = clients[descriptor]
                try:
                    client.step()
                except (StopIteration, OSError) as end:
                    results[end.value if isinstance(end, StopIteration) else "broken"] += 1
                    clients.pop(descriptor).socket.close()
                    continue
                if (wanted := select.EPOLLOUT if client.unsent else select.EPOLLIN) != client.waits_for:
                    client.waits_for = wanted
                    poll.modify(descriptor, wanted)
            if now_and_then and elapsed - last_look > 1:
                last_look = elapsed
                now_and_then()
    seconds = time.monotonic() - start
    for client in clients.values():
        client.socket.close()
    return seconds, results
