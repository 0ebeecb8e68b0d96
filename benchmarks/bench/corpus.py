"""The messages of the benchmarks."""

import base64
import random
import re
from pathlib import Path

LISTED_DOMAIN = "example.net"


def read(folder):
    """Saved messages, as SMTP needs them: with CRLF, and without an mbox From line."""
    for path in sorted(Path(folder).rglob("*")):
        if path.is_file():
            text = re.sub(rb"\AFrom .*\n", b"", path.read_bytes())
            yield b"".join(line + b"\r\n" for line in text.splitlines())


def generate(count=2000):
    """Plain, HTML and multipart mail of 2 to 20 KB, with links into a thousand made-up domains."""
    dice = random.Random(1)
    words = ["".join(dice.choices("etaoinshrdlu", k=dice.randint(2, 9))) for _ in range(5000)]
    for number in range(count):
        links = [f"https://www.benchmark-{dice.randrange(1000)}.com/{dice.choice(words)}" for _ in range(dice.randint(1, 6))]
        links += [f"http://{LISTED_DOMAIN}/"] * (number % 10 == 0)
        lines = [" ".join(dice.choices(words, k=10)) for _ in range(dice.randint(25, 110))]
        plain = "Content-Type: text/plain\n\n" + "\n".join(lines + links)
        markup = "\n".join([f"<p><b>{line}</b></p>" for line in lines] + [f'<a href="{link}">more</a>' for link in links])
        html = "Content-Type: text/html\nContent-Transfer-Encoding: base64\n\n" + base64.encodebytes(markup.encode()).decode()
        both = f"Content-Type: multipart/alternative; boundary=b\n\n--b\n{plain}\n--b\n{html}--b--"
        head = f"From: ann@example.org\nTo: bob@one.example\nSubject: {lines[0]}\nMessage-ID: <{number}@example.org>\nMIME-Version: 1.0\n"
        yield (head + (plain, html, both)[number % 3] + "\n").replace("\n", "\r\n").encode()


def plain(number, size):
    head = f"From: ann@example.org\r\nTo: bob@one.example\r\nSubject: Order {number} is on its way\r\nMessage-ID: <{number}@example.org>\r\n\r\n"
    line = "The quick brown fox jumps over the lazy dog, and then it jumps back again.\r\n"
    return (head + line * ((size - len(head)) // len(line))).encode()


def extremes():
    """Names and messages that are as large or as awkward as the limits allow. Each ends in a listed link."""
    def message(kind, lines):
        return with_listed_link(f"Content-Type: text/{kind}; charset=utf-8\r\n\r\n".encode() + "\r\n".join(lines).encode())

    def repeated(line, megabytes):
        return [line] * (megabytes * 10**6 // (len(line.encode()) + 2))

    yield "50 MB of prose with a link in every sentence", message("plain", repeated("There is more to be read at http://www.example.com/more about this.", 50))
    yield "50 MB of HTML", message("html", repeated('<p>There is <b>more</b> to be read <a href="http://www.example.com/more">here</a>.</p>', 50))
    yield "1 MB of `<`", message("html", repeated("<" * 998, 1))
    yield "100,000 distinct hosts", message("plain", (f"http://host{number}.example.com/" for number in range(100_000)))
    yield "5 MB of URLs with 900 Chinese characters for a host", message("plain", repeated("http://" + "".join(map(chr, range(0x4E00, 0x4E00 + 900))) + ".com/", 5))


def with_listed_link(message):
    """The link comes last, so the whole message must be read to find it."""
    return message + f"\r\nhttp://{LISTED_DOMAIN}/\r\n".encode()


def dot_stuffed(message):
    return (b"\r\n" + message).replace(b"\r\n.", b"\r\n..")[2:] + b".\r\n"
