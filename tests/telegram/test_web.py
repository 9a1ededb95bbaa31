"""The HTTP server alone. `test_process.py` has it in a running bot."""

import asyncio
import socket

import httpx
import pytest

from bot.settings import Address, SettingsError
from bot.telegram import web
from bot.telegram.intake import Unavailable
from tests.double.bots import SECRET
from tests.double.wire import free_port

SIGNED = {"X-Telegram-Bot-Api-Secret-Token": SECRET}


class Inbox(list):
    async def accept(self, updates):
        if updates == ["away"]:
            raise Unavailable
        self.extend(updates)


@pytest.fixture
def address():
    return Address("127.0.0.1", free_port())


@pytest.fixture
async def client(address):
    async with httpx.AsyncClient(
        base_url=f"http://127.0.0.1:{address.port}", trust_env=False
    ) as opened:
        yield opened


@pytest.mark.parametrize("path", ["", "/a/b/", "/1:a?b=c", "/%7Bé%7D%20", "/a%2Fb", "/healthz"])
async def test_the_webhook_is_served_at_its_path_and_no_other(address, client, path):
    inbox = Inbox()
    routes = [web.health_route(list), web.webhook_route(f"https://bot.test{path}", SECRET, inbox)]
    async with web.listening(address, routes):
        assert (await client.post(path, json=1, headers=SIGNED)).status_code == 200
        assert (await client.post(path, json="away", headers=SIGNED)).status_code == 503
        assert (await client.post("/other", json=2, headers=SIGNED)).status_code == 404
        assert (await client.put(path, json=3, headers=SIGNED)).status_code == 405
    assert inbox == [1]


async def test_health_answers_head_and_names_no_software(address, client):
    async with web.listening(address, [web.health_route(list)]):
        response = await client.head("/healthz")
    assert response.status_code == 200
    assert "server" not in response.headers


async def test_what_is_not_http_is_refused_and_not_logged(address, caplog):
    async with web.listening(address, [web.health_route(list)]):
        reader, writer = await asyncio.open_connection(*address)
        writer.write(b"GET /healthz HTTP/1.1\r\nno header\r\n\r\n")
        assert b" 400 " in await reader.readline()
        writer.close()
    assert not caplog.records


async def test_a_port_in_use_is_named(address):
    with socket.create_server(address), pytest.raises(SettingsError, match=f":{address.port}: "):
        async with web.listening(address, []):
            pass
