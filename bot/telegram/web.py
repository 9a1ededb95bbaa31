"""What is served over HTTP: the webhook, the health route and the metrics."""

import asyncio
import hmac
import json
import socket
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from urllib.parse import unquote, urlsplit

import uvicorn
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from starlette.applications import Starlette
from starlette.requests import ClientDisconnect, Request
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from bot.settings import Address, SettingsError
from bot.telegram.intake import Intake, Unavailable
from bot.telegram.metrics import Metrics

MAX_BODY_BYTES = 1024 * 1024
_REQUEST_SECONDS = 5
_IDLE_SECONDS = 150  # longer than a proxy keeps a connection, or it would reuse one that is closing
_SECRET_HEADER = "x-telegram-bot-api-secret-token"


def webhook_route(url: str, secret: str, intake: Intake) -> Route:
    async def receive(request: Request) -> Response:
        given = request.headers.get(_SECRET_HEADER, "")
        if not hmac.compare_digest(given.encode(), secret.encode()):
            return PlainTextResponse("wrong secret", 403)
        try:
            async with asyncio.timeout(_REQUEST_SECONDS):
                body = await _body(request)
                if body is None:
                    return PlainTextResponse("too large", 413)
                await intake.accept([_parsed(body)])
        except (Unavailable, TimeoutError, ClientDisconnect):
            return PlainTextResponse("not stored; send it again", 503)
        return Response()

    return Route(unquote(urlsplit(url).path) or "/", receive, methods=["POST"])


def health_route(faults: Callable[[], Sequence[str]]) -> Route:
    async def health(_: Request) -> Response:
        found = faults()
        return PlainTextResponse("\n".join(found or ["ok"]) + "\n", 503 if found else 200)

    return Route("/healthz", health)


def metrics_route(metrics: Metrics) -> Route:
    async def scrape(_: Request) -> Response:
        return Response(generate_latest(metrics.registry), media_type=CONTENT_TYPE_LATEST)

    return Route("/metrics", scrape)


@asynccontextmanager
async def listening(address: Address, routes: Sequence[Route]) -> AsyncIterator[None]:
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        listener = socket.create_server(address, family=family)
    except OSError as error:
        where = f"{address.host}:{address.port}"
        raise SettingsError(f"Cannot listen on {where}: {error.strerror}.") from None
    # asyncio turns off Nagle's delay only for sockets that it made; accepted ones inherit this.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    config = uvicorn.Config(
        Starlette(routes=routes),
        log_config=None,
        access_log=False,
        server_header=False,
        lifespan="off",
        ws="none",
        timeout_keep_alive=_IDLE_SECONDS,
        timeout_graceful_shutdown=2,
    )
    server = _Server(config)
    serving = asyncio.create_task(server.serve([listener]))
    try:
        yield
    finally:
        server.should_exit = True
        await serving


class _Server(uvicorn.Server):
    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """The service decides what stops, and in which order."""
        yield


async def _body(request: Request) -> bytes | None:
    body = bytearray()
    async for chunk in request.stream():
        body += chunk
        if len(body) > MAX_BODY_BYTES:
            return None
    return bytes(body)


def _parsed(body: bytes) -> object:
    """What is no JSON is set aside like any unreadable update: a refusal would bring it back."""
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        return None
