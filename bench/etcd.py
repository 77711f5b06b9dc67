"""Three nodes of etcd on loopback, and just enough gRPC to write to them at as little cost as to a node of tlcv."""
import contextlib
import http.client
import select
import socket
import struct
import time
from collections import deque
from pathlib import Path
from typing import Iterator

from cluster import NODES, free_ports, processes

HOST = "127.0.0.1"
DATA, HEADERS, RESET, SETTINGS, PING, GO_AWAY, WINDOW_UPDATE = 0, 1, 3, 4, 6, 7, 8
END_STREAM = ACK = 1
END_HEADERS = 4
FIRST_WINDOW = 65535
CALL = {b":method": b"POST", b":scheme": b"http", b":path": b"/etcdserverpb.KV/Put", b":authority": HOST.encode(),
        b"content-type": b"application/grpc", b"te": b"trailers"}
# In HPACK: the first call enters its headers into the table, which starts at 62 with the last one.
FIRST_HEADERS = b"".join(b"\x40%c%s%c%s" % (len(name), name, len(text), text) for name, text in CALL.items())
LATER_HEADERS = bytes(0x80 + 62 + index for index in reversed(range(len(CALL))))


def frame(kind: int, flags: int, stream: int, payload: bytes = b"") -> bytes:
    return struct.pack(">IBI", len(payload) << 8 | kind, flags, stream) + payload


def field(number: int, data: bytes) -> bytes:
    """Of a protocol buffer, under 16 KiB."""
    length = [len(data)] if len(data) < 128 else [len(data) & 127 | 128, len(data) >> 7]
    return bytes([number << 3 | 2, *length]) + data


class EtcdClient:
    """One HTTP/2 connection, with a stream for each write. Tickets start at 1."""

    def __init__(self, connection: socket.socket) -> None:
        self.connection = connection
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        connection.sendall(b"PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n" + frame(SETTINGS, 0, 0)
                           + frame(WINDOW_UPDATE, 0, 0, struct.pack(">I", 1 << 30)))
        self.credit = FIRST_WINDOW
        self.unsent: deque[tuple[int, bytes]] = deque()
        self.unread = b""
        self.answered: set[int] = set()

    def put(self, ticket: int, key: bytes, value: bytes) -> None:
        message = field(1, key) + field(2, value)
        self.unsent.append((2 * ticket - 1, struct.pack(">BI", 0, len(message)) + message))

    def send(self) -> None:
        frames = []
        while self.unsent and len(self.unsent[0][1]) <= self.credit:
            stream, data = self.unsent.popleft()
            self.credit -= len(data)
            frames += [frame(HEADERS, END_HEADERS, stream, FIRST_HEADERS if stream == 1 else LATER_HEADERS),
                       frame(DATA, END_STREAM, stream, data)]
        self.connection.sendall(b"".join(frames))

    def take(self, kind: int, flags: int, stream: int, payload: bytes) -> bool:
        """Whether the frame acknowledges a write. A call that fails ends without a message."""
        if kind == DATA:
            self.answered.add(stream)
        elif kind == HEADERS and flags & END_STREAM and stream in self.answered:
            self.answered.remove(stream)
            return True
        elif kind in (RESET, GO_AWAY) or (kind == HEADERS and flags & END_STREAM):
            raise SystemExit(f"etcd has refused a write: {payload!r}")
        elif kind in (SETTINGS, PING) and not flags & ACK:
            self.connection.sendall(frame(kind, ACK, 0, payload if kind == PING else b""))
        elif kind == WINDOW_UPDATE and stream == 0:
            self.credit += int.from_bytes(payload, "big")
        return False

    def written(self, seconds: float) -> list[int]:
        tickets: list[int] = []
        while not tickets:
            self.send()
            if not select.select([self.connection], [], [], seconds)[0]:
                break
            block = self.connection.recv(1 << 16)
            if not block:
                raise SystemExit("etcd has stopped")
            self.unread += block
            start = 0
            while start + 9 <= len(self.unread):
                head, flags, stream = struct.unpack_from(">IBI", self.unread, start)
                end = start + 9 + (head >> 8)
                if end > len(self.unread):
                    break
                if self.take(head & 255, flags, stream, self.unread[start + 9:end]):
                    tickets.append((stream + 1) // 2)
                start = end
            self.unread = self.unread[start:]
        return tickets


def leads(port: int) -> bool:
    with contextlib.suppress(OSError), contextlib.closing(http.client.HTTPConnection(HOST, port, timeout=5)) as link:
        link.request("GET", "/metrics")
        return b"\netcd_server_is_leader 1" in link.getresponse().read()
    return False


@contextlib.contextmanager
def etcd_cluster(program: str, folder: Path, patience: float) -> Iterator[EtcdClient]:
    """With etcd's own defaults, under which a majority has synced each write. The client talks to the leader."""
    ports = free_ports(2 * len(NODES))
    client_ports = ports[len(NODES):]
    peers = {name: f"http://{HOST}:{port}" for name, port in zip(NODES, ports)}
    commands = [[program, "--name", name, "--data-dir", str(folder / name),
                 "--listen-peer-urls", peer, "--initial-advertise-peer-urls", peer,
                 "--listen-client-urls", f"http://{HOST}:{port}", "--advertise-client-urls", f"http://{HOST}:{port}",
                 "--initial-cluster", ",".join(map("=".join, peers.items()))]
                for (name, peer), port in zip(peers.items(), client_ports)]
    with processes(commands):
        deadline = time.monotonic() + patience
        while not (leaders := list(filter(leads, client_ports))):
            if time.monotonic() > deadline:
                raise SystemExit("etcd has elected no leader")
            time.sleep(0.2)
        with socket.create_connection((HOST, leaders[0])) as connection:
            yield EtcdClient(connection)
