"""The double's HTTP side."""

import json
import random
import socket
import sys
from contextlib import suppress
from email.parser import BytesParser
from email.policy import HTTP
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl

# In a form every value is a string. These stay so, and the others are JSON.
_STRINGS = {
    *("text", "caption", "question", "explanation", "description", "parse_mode", "type"),
    *("action", "url", "secret_token", "file_id", "inline_message_id"),
    *("callback_query_id", "inline_query_id", "guest_query_id"),
}
_PORTS = random.SystemRandom()  # test workers must not draw the same ones


def free_port():
    """From below the range that the system hands out, so no connection takes it meanwhile."""
    while True:
        port = _PORTS.randrange(10_000, 32_000)
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            return port


class HangUp(Exception):
    """Close the connection with no answer."""


class Server(ThreadingHTTPServer):
    """`respond(path, parameters, file_name)` gives a status, and bytes or what is sent as JSON."""

    request_queue_size = 128

    def __init__(self, port, respond):
        super().__init__(("127.0.0.1", port), _Handler)
        self.respond = respond
        self.connections = set()

    def handle_error(self, request, client_address):
        if not isinstance(sys.exception(), OSError):  # a bot may be killed at any moment
            super().handle_error(request, client_address)

    def close(self):
        self.shutdown()
        self.server_close()
        for connection in list(self.connections):
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        self.server.connections.add(self.connection)
        try:
            super().handle()
        finally:
            self.server.connections.discard(self.connection)

    def do_POST(self):
        length = int(self.headers.get("Content-Length", 0))
        body = self.rfile.read(length)
        try:
            if len(body) < length:
                raise HangUp
            status, answer = self.server.respond(self.path, *self._read(body))
        except HangUp:
            self.close_connection = True
            return
        content = answer if isinstance(answer, bytes) else json.dumps(answer).encode()
        head = f"HTTP/1.1 {status} -\r\nContent-Length: {len(content)}\r\n\r\n"
        self.wfile.write(head.encode() + content)

    do_GET = do_POST

    def _read(self, body):
        kind = self.headers.get("Content-Type", "")
        if kind.startswith("application/json"):
            return json.loads(body), None
        if not kind.startswith("multipart/"):
            return {name: _value(name, text) for name, text in parse_qsl(body.decode(), True)}, None
        form = BytesParser(policy=HTTP).parsebytes(f"Content-Type: {kind}\r\n\r\n".encode() + body)
        parameters, file_name = {}, None
        for part in form.iter_parts():
            name = part.get_param("name", header="content-disposition")
            content = part.get_payload(decode=True)
            parameters[name] = content if part.get_filename() else _value(name, content.decode())
            file_name = part.get_filename() or file_name
        return parameters, file_name


def _value(name, text):
    with suppress(ValueError):
        return text if name in _STRINGS else json.loads(text)
    return text
