"""What is served over HTTP: the webhook, the health route and the metrics."""

import asyncio
import hmac
import json
import logging
import socket
from collections.abc import AsyncIterator, Callable, Sequence
from contextlib import asynccontextmanager
from typing import NamedTuple

from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler
from prometheus_client import CONTENT_TYPE_LATEST, generate_latest
from yarl import URL

from bot.settings import Address, SettingsError
from bot.telegram.intake import Intake, Unavailable
from bot.telegram.metrics import Metrics

log = logging.getLogger(__name__)

MAX_BODY_BYTES = 1024 * 1024
_REQUEST_SECONDS = 5
_IDLE_SECONDS = 150  # longer than a proxy keeps a connection, or it would reuse one that is closing
_SHUTDOWN_SECONDS = 1  # aiohttp can wait twice this
_SECRET_HEADER = "x-telegram-bot-api-secret-token"


class Route(NamedTuple):
    path: str
    handler: Handler
    methods: Sequence[str] = ("GET", "HEAD")


def webhook_route(url: str, secret: str, intake: Intake) -> Route:
    async def receive(request: web.Request) -> web.Response:
        given = request.headers.get(_SECRET_HEADER, "")
        if not (given.isascii() and hmac.compare_digest(given, secret)):
            return web.Response(text="wrong secret", status=403)
        try:
            async with asyncio.timeout(_REQUEST_SECONDS):
                await intake.accept([_parsed(await request.read())])  # too large a body is a 413
        except (Unavailable, TimeoutError, ConnectionError):
            return web.Response(text="not stored; send it again", status=503)
        return web.Response()

    return Route(URL(url).path_safe, receive, ["POST"])


def health_route(faults: Callable[[], Sequence[str]]) -> Route:
    async def health(_: web.Request) -> web.Response:
        found = faults()
        return web.Response(text="\n".join(found or ["ok"]) + "\n", status=503 if found else 200)

    return Route("/healthz", health)


def metrics_route(metrics: Metrics) -> Route:
    async def scrape(_: web.Request) -> web.Response:
        figures = generate_latest(metrics.registry)
        return web.Response(body=figures, headers={"Content-Type": CONTENT_TYPE_LATEST})

    return Route("/metrics", scrape)


@asynccontextmanager
async def listening(address: Address, routes: Sequence[Route]) -> AsyncIterator[None]:
    family = socket.AF_INET6 if ":" in address.host else socket.AF_INET
    try:
        listener = socket.create_server(address, family=family)
    except OSError as error:
        where = f"{address.host}:{address.port}"
        raise SettingsError(f"Cannot listen on {where}: {error.strerror}.") from None
    log.addFilter(_is_our_fault)
    runner = web.AppRunner(
        _application(routes),
        logger=log,
        access_log=None,
        auto_decompress=False,
        keepalive_timeout=_IDLE_SECONDS,
        shutdown_timeout=_SHUTDOWN_SECONDS,
    )
    await runner.setup()
    try:
        await web.SockSite(runner, listener).start()
        yield
    finally:
        await runner.cleanup()


def _application(routes: Sequence[Route]) -> web.Application:
    application = web.Application(client_max_size=MAX_BODY_BYTES)
    application.on_response_prepare.append(_hide_versions)
    for route in routes:
        resource = web.PlainResource(route.path)  # so that no character makes it a pattern
        application.router.register_resource(resource)
        for method in route.methods:
            resource.add_route(method, route.handler)
    return application


async def _hide_versions(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.pop("Server", None)


def _is_our_fault(record: logging.LogRecord) -> bool:
    """What is not HTTP gets a 400. It must not let a stranger fill the log with tracebacks."""
    return not (record.exc_info and isinstance(record.exc_info[1], HttpProcessingError))


def _parsed(body: bytes) -> object:
    """What is no JSON is set aside like any unreadable update: a refusal would bring it back."""
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        return None
