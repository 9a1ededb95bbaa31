"""Delivering updates to a webhook: in order within a chat, and again until it answers 2xx."""

import itertools
import json
import threading
import time
from http.client import HTTPConnection, HTTPException
from urllib.parse import urlsplit

_CONNECTIONS = 8


class Courier:
    def __init__(self, world):
        self._world = world
        self._busy = set()
        self._turns = itertools.count()
        self._is_closed = False
        self.ports = []  # if given, it takes them in turn, as a proxy before replicas would
        for _ in range(_CONNECTIONS):
            threading.Thread(target=self._run, daemon=True).start()

    def close(self):
        with self._world.changed:
            self._is_closed = True
            self._world.changed.notify_all()

    def _run(self):
        world = self._world
        while True:
            with world.changed:
                update = world.changed.wait_for(lambda: self._is_closed or self._next())
                if self._is_closed:
                    return
                hook = world.webhook
                self._busy.add(_chat_of(update))
            if error := self._deliver(update, hook):
                hook |= {"last_error_date": int(time.time()), "last_error_message": error}
                time.sleep(0.05)
            with world.changed:
                if not error:
                    world.updates.remove(update)
                self._busy.remove(_chat_of(update))
                world.changed.notify_all()

    def _next(self):
        waiting = self._world.updates if self._world.webhook else []
        return next((update for update in waiting if _chat_of(update) not in self._busy), None)

    def _deliver(self, update, hook):
        url, ports = urlsplit(hook["url"]), self.ports
        port = ports[next(self._turns) % len(ports)] if ports else url.port
        headers = {"X-Telegram-Bot-Api-Secret-Token": hook.get("secret_token", "")}
        connection = HTTPConnection("127.0.0.1", port, timeout=30)
        try:
            connection.request("POST", url.path or "/", json.dumps(update).encode(), headers)
            status = connection.getresponse().status
        except (OSError, HTTPException):
            return "Connection refused"
        finally:
            connection.close()
        return None if 200 <= status < 300 else f"Wrong response from the webhook: {status}"


def _chat_of(update):
    message = update.get("message") or update.get("edited_message") or {}
    return message.get("chat", {}).get("id")
