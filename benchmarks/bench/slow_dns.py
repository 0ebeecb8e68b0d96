"""A name server that lists nobody, and takes the given number of seconds to say so. Probes are answered at once."""

import select
import socket
import sys
import time
from collections import deque

SO_RCVBUFFORCE = 33

delay, due = float(sys.argv[1]), deque()
server = socket.socket(type=socket.SOCK_DGRAM)
server.setsockopt(socket.SOL_SOCKET, SO_RCVBUFFORCE, 32 << 20)
server.bind(("127.0.0.1", 53))
while True:
    if select.select([server], [], [], max(0, due[0][0] - time.monotonic()) if due else None)[0]:
        query, peer = server.recvfrom(4096)
        no_such_name = query[:2] + b"\x85\x83\0\1\0\0\0\0\0\0" + query[12:query.index(0, 12) + 5]
        if b"\x010\x010\x03127" in query:
            server.sendto(no_such_name, peer)
        else:
            due.append((time.monotonic() + delay, no_such_name, peer))
    while due and due[0][0] <= time.monotonic():
        server.sendto(*due.popleft()[1:])
