"""The domains that send the benchmark's mail: their keys, their DNS records, and their messages."""

import base64
import re
import subprocess
from pathlib import Path

import corpus

DOMAINS = [f"sender-{number}.org" for number in range(200)]
CLEAN_NETWORK, LISTED_NETWORK = "100.64.0.0/11", "100.96.0.0/11"


def records(pem):
    """Lines of a zone file. All domains share the key of the PEM file."""
    public = subprocess.run(["openssl", "rsa", "-in", pem, "-pubout", "-outform", "DER"], check=True, capture_output=True).stdout
    key = "v=DKIM1; k=rsa; p=" + base64.b64encode(public).decode()
    for domain in DOMAINS:
        yield f'{domain}. 300 TXT "v=spf1 ip4:{CLEAN_NETWORK} -all"'
        yield f'_dmarc.{domain}. 300 TXT "v=DMARC1; p=reject"'
        yield f'key._domainkey.{domain}. 300 TXT "{key[:250]}" "{key[250:]}"'


def _written_by(domain, message):
    header, gap, body = message.partition(b"\r\n\r\n")
    others = re.sub(rb"(?im)^From:.*\n(?:[ \t].*\n)*", b"", header + b"\r\n")
    return f"From: ann@{domain}\r\n".encode() + others + b"\r\n" + body


def mail_file(folder, messages, pem, signs):
    """Writes what clients.c sends. A message for whose number `signs` holds gets its sender's From and signature."""
    senders = [DOMAINS[number // 2 % len(DOMAINS)] for number in range(len(messages))]
    signed = {number: folder / f"{number}.eml" for number in range(len(messages)) if signs(number)}
    for number, path in signed.items():
        path.write_bytes(_written_by(senders[number], messages[number]))
    subprocess.run(["openssl", "rsa", "-in", pem, "-traditional", "-out", folder / "signing-key"], check=True, capture_output=True)
    subprocess.run(["perl", Path(__file__).with_name("sign.pl"), folder / "signing-key"], check=True, text=True,
                   input="".join(f"{senders[number]} {path}\n" for number, path in signed.items()))
    with open(folder / "mail", "wb") as file:
        for number, message in enumerate(messages):
            stuffed = corpus.dot_stuffed(signed[number].read_bytes() if number in signed else message)
            file.write(f"ann@{senders[number]} {len(stuffed)}\n".encode() + stuffed)
    return folder / "mail"
