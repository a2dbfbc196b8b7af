"""A scripted M-Bus meter at address 5, on loopback. It takes a port, or prints a free one."""

import socketserver
import sys

REQUEST = bytes.fromhex("10 5B 05 60 16")

# What a heat meter sent, from its control field on, with 5 for its address. It says 0.02 m³ and 21.8 °C.
BODY = bytes.fromhex(
    "08057214738111824D0604030000000C78147381110C06000000000C14020000000A3B00000B5A1802000B5E"
    "2002000B611800F03226000002279804046D020ECD138440147B000000848040144101000009FD0E0309FD0F180F0016"
)
REPLY = bytes([0x68, len(BODY), len(BODY), 0x68, *BODY, sum(BODY) % 256, 0x16])


class Meter(socketserver.StreamRequestHandler):
    def handle(self) -> None:
        while self.rfile.read(len(REQUEST)) == REQUEST:
            self.wfile.write(REPLY)


PORT = int(sys.argv[1]) if len(sys.argv) > 1 else 0

with socketserver.ThreadingTCPServer(("127.0.0.1", PORT), Meter) as server:
    print(f"127.0.0.1:{server.server_address[1]}", flush=True)
    server.serve_forever()
