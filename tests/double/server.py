"""A strict stand-in for the Bot API, on loopback."""

import threading
from collections.abc import Callable
from contextlib import contextmanager
from dataclasses import dataclass

from tests.double import spec
from tests.double.hooks import Courier
from tests.double.methods import Methods, Request
from tests.double.refusal import NOT_FOUND, Refusal, bad_request
from tests.double.rules import FloodLimits
from tests.double.wire import HangUp, Server, free_port
from tests.double.world import TOKEN, World


@dataclass
class _Fault:
    method: str
    effect: Exception | Callable
    times: float
    when: Callable


class Double:
    def __init__(self, port=0, *, checks_reference=True):
        self.world = World()
        self.token = TOKEN
        self.requests = []  # all but getUpdates, as they were answered
        self.refusals = []  # those that the bot earned: no injected fault is among them
        self.courier = Courier(self.world)
        self.port = port or free_port()  # and still free after `go_away`
        self._methods = Methods(self.world)
        self._checks_reference = checks_reference
        self._faults = []
        self._server = None
        self.come_back()

    @property
    def url(self):
        return f"http://127.0.0.1:{self.port}"

    def enforce_flood_limits(self):
        self._methods.flood_limits = FloodLimits()

    def fail(self, method, effect, times=1, when=lambda parameters: True):
        """Meet calls with a Refusal or a HangUp; or call `effect` first, as to hold them up."""
        self._faults.append(_Fault(method, effect, times, when))

    def mend(self):
        self._faults.clear()

    def go_away(self):
        """Refuse connections, and cut those that are open."""
        if self._server:
            self._server.close()
            self._server = None
        with self.world.changed:
            self._methods.poller = None
            self.world.changed.notify_all()

    def come_back(self):
        self._server = Server(self.port, self.respond)
        threading.Thread(target=self._server.serve_forever, args=[0.02], daemon=True).start()

    def close(self):
        self.go_away()
        self.courier.close()

    def take_refusals(self):
        """For a test that expects some."""
        taken, self.refusals = self.refusals, []
        return taken

    def accepted(self, method):
        return [r for r in list(self.requests) if r.method == method and r.is_accepted]

    def respond(self, path, parameters, file_name):
        if path.startswith(f"/file/bot{self.token}/documents/"):
            content = self.world.files.get(path.rpartition("/")[2])
            return (404, b"Not Found") if content is None else (200, content)
        prefix, _, method = path.rpartition("/")
        request = Request(method, parameters, file_name)
        try:
            if prefix != f"/bot{self.token}":
                raise Refusal(401, "Unauthorized")
            self._check(request)
            self._inject(request)
            return 200, {"ok": True, "result": self._call(request)}
        except Refusal as refusal:
            return refusal.code, refusal.body()
        finally:
            if method != "getUpdates":
                self.requests.append(request)

    def _check(self, request):
        """Before any fault, so that a request which meets one is checked too."""
        with self._noting_refusal(request):
            if request.method.startswith("_") or not hasattr(Methods, request.method):
                raise NOT_FOUND.with_traceback(None)
            if self._checks_reference:
                spec.check_request(request.method, request.parameters)

    def _inject(self, request):
        with self.world.changed:
            faults = (f for f in self._faults if f.method == request.method and f.times > 0)
            if (fault := next((f for f in faults if f.when(request.parameters)), None)) is None:
                return
            fault.times -= 1
        if isinstance(fault.effect, Refusal | HangUp):
            raise fault.effect.with_traceback(None)
        fault.effect()

    def _call(self, request):
        with self._noting_refusal(request), self.world.changed:
            try:
                result = getattr(self._methods, request.method)(request)
            except (KeyError, TypeError, AttributeError) as error:
                raise bad_request(f"a parameter is missing or wrong: {error}") from error
        request.is_accepted = True
        return result

    @contextmanager
    def _noting_refusal(self, request):
        try:
            yield
        except Refusal as refusal:
            if refusal.code != 409:  # which also ends the last poll of a bot that was stopped
                self.refusals.append(f"{request.method}: {refusal.description}")
            raise
