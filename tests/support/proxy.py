# SPDX-License-Identifier: GPL-3.0-or-later
"""A poor link between a console and its hub, on loopback."""

import contextlib
import http.client
import http.server
import select
import socket
import socketserver
import threading

from support import PATIENCE


class BrokenOff(bytes):
    """The start of a body, after which the connection drops although more was announced."""


class Proxy:
    """Stands in for a hub. Each reply goes through `alter(path, body)`, which gives the body to
    pass on, or None to drop the connection after the hub has done the work."""

    def __init__(self, hub, alter=lambda path, body: body):
        self.token = hub.token
        self.paths = []
        self.requests = []
        proxy = self

        class Handler(http.server.BaseHTTPRequestHandler):
            def forward(self):
                request = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                upstream = http.client.HTTPConnection("127.0.0.1", hub.port, timeout=PATIENCE)
                try:
                    headers = {name: value for name, value in self.headers.items()
                               if name != "Accept-Encoding"}
                    upstream.request(self.command, self.path, request, headers)
                except ConnectionRefusedError:
                    return
                reply = upstream.getresponse()
                proxy.paths.append(self.path)
                proxy.requests.append((self.headers, request))
                body = alter(self.path, reply.read())
                upstream.close()
                if body is None:
                    return
                self.send_response(reply.status)
                self.send_header("Content-Length", str(len(body) + 100 * isinstance(body, BrokenOff)))
                self.send_header("Connection", "close")
                if cookie := reply.getheader("Set-Cookie"):
                    self.send_header("Set-Cookie", cookie)
                self.end_headers()
                self.wfile.write(body)

            do_GET = do_POST = do_PUT = forward

            def log_message(self, *arguments):
                pass

        self._server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._thread = threading.Thread(target=self._server.serve_forever, args=[0.01])
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *exception):
        self._server.shutdown()
        self._thread.join()
        self._server.server_close()


class ByteCounter:
    """Passes connections on to a port untouched, and keeps a `count` of the bytes, both ways."""

    def __init__(self, port):
        self.count = 0
        counter = self

        class Handler(socketserver.BaseRequestHandler):
            def handle(self):
                with socket.create_connection(("127.0.0.1", port)) as upstream, contextlib.suppress(OSError):
                    others = {self.request: upstream, upstream: self.request}
                    for end in others:
                        end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, True)
                    while data := (source := select.select(others, [], [])[0][0]).recv(65536):
                        counter.count += len(data)
                        others[source].sendall(data)

        self._server = socketserver.ThreadingTCPServer(("127.0.0.1", 0), Handler)
        self._server.daemon_threads = True
        self._thread = threading.Thread(target=self._server.serve_forever, args=[0.01])
        self.url = f"http://127.0.0.1:{self._server.server_address[1]}"

    __enter__ = Proxy.__enter__
    __exit__ = Proxy.__exit__
