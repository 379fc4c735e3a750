"""The addresses that the desk answers, and the guards on each request.

Every address begins with the token. It is not kept in a cookie, which a browser would also send to
any other port of this machine. No address names a file in the class folder.
"""

import asyncio
import json
import secrets
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from tornado.web import Application, RequestHandler

from ...errors import InputError
from ..results.updating import update
from .desk import Data, Desk, Newer

HOST = "127.0.0.1"
FILES = {
    "": ("desk.html", "text/html"),
    "desk.css": ("desk.css", "text/css"),
    "desk.js": ("desk.js", "text/javascript"),
    "outbox.js": ("outbox.js", "text/javascript"),
}
HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
        "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "Cache-Control": "no-store",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
}
REFUSAL = "Refused. Paste the address that fishlib desk printed into the browser's address bar."


@dataclass
class Door:
    """Who may come in."""

    port: int
    token: str = field(default_factory=lambda: secrets.token_hex(24))
    # For opening the browser, whose command line other users of the machine can read. It works once.
    ticket: str = field(default_factory=lambda: secrets.token_hex(24))

    def address(self, secret: str = "") -> str:
        """Of the page."""
        return f"http://{HOST}:{self.port}/{secret or self.token}/"

    def is_from_our_page(self, method: str, headers: Any) -> bool:
        """Or typed into the address bar. Another port of this machine is another page."""
        host = headers.get("Host")
        # A browser names the origin of every POST, and of a GET that another page means to read.
        origins = [f"http://{host}"] + ([None] if method == "GET" else [])
        return (
            host in (f"{HOST}:{self.port}", f"localhost:{self.port}")
            and headers.get("Origin") in origins
            and headers.get("Sec-Fetch-Site", "none") in ("none", "same-origin")
        )


def _same(given: str, secret: str) -> bool:
    return bool(secret) and secrets.compare_digest(given.encode(), secret.encode())


class Handler(RequestHandler):
    """The only handler, so that no request can pass by the guards."""

    def initialize(self, desk: Desk, door: Door, updating: asyncio.Lock) -> None:
        self.desk, self.door, self.updating = desk, door, updating

    def set_default_headers(self) -> None:
        self.clear_header("Server")
        for name, value in HEADERS.items():
            self.set_header(name, value)

    def prepare(self) -> None:
        secret, _, self.wanted = self.request.path.removeprefix("/").partition("/")
        ours = self.door.is_from_our_page(str(self.request.method), self.request.headers)
        if ours and _same(secret, self.door.ticket):
            self.door.ticket = ""
            self.redirect(self.door.address())
        elif not (ours and _same(secret, self.door.token)):
            self.set_status(403)
            self.set_header("Content-Type", "text/plain; charset=utf-8")
            self.finish(REFUSAL)
        elif self.request.path == f"/{secret}":  # the page's own addresses need the last slash
            self.redirect(self.door.address())

    def get(self) -> None:
        if self.wanted in FILES:
            name, kind = FILES[self.wanted]
            self.set_header("Content-Type", f"{kind}; charset=utf-8")
            self.finish((Path(__file__).parent / "static" / name).read_bytes())
            return
        asked = {name: self.get_query_argument(name) for name in self.request.query_arguments}
        named, whole = (asked.get(name) == "true" for name in ("named", "whole"))
        self._reply(
            assignment=self.desk.assignment,
            state=lambda: self.desk.state(asked["part"]),
            answer=lambda: self.desk.answer(asked["script"], asked["part"], named, whole),
        )

    async def post(self) -> None:
        if self.wanted == "update":
            await self._update()
        else:
            self._reply(enter=self._enter, remark=self._remark)

    def _enter(self) -> Data:
        self.desk.enter(json.loads(self.request.body))
        return {}

    def _remark(self) -> Data:
        return {"id": self.desk.keep_remark(json.loads(self.request.body))}

    async def _update(self) -> None:
        """In a thread, since a large class takes some seconds and marking goes on meanwhile."""
        async with self.updating:
            job = asyncio.ensure_future(asyncio.to_thread(update, self.desk.room, self.desk.key))
            await asyncio.wait([job])
        self._reply(update=lambda: {"said": self.desk.unnamed(job.result())})

    def _reply(self, **jobs: Callable[[], Data]) -> None:
        """Do the job that the address names. The status tells the page whether to try again."""
        status, reply = 404, dict[str, Any](error="The desk has no such address.")
        try:
            if self.wanted in jobs:
                self.desk.catch_up()
                status, reply = 200, jobs[self.wanted]()
        except Newer as newer:
            status, reply = 409, {"error": "It was changed elsewhere.", "theirs": newer.args[0]}
        except InputError as error:
            status, reply = 400, {"error": str(error)}
        except OSError as error:
            status, reply = 503, {"error": f"Cannot use the class folder: {error.strerror}."}
        except (LookupError, TypeError, ValueError, AttributeError) as error:
            status, reply = 400, {"error": f"The desk could not make sense of that: {error!r}"}
        self.set_status(status)
        self.finish(reply)


def application(desk: Desk, door: Door) -> Application:
    """Requests are not logged, since each holds the token."""
    shared = {"desk": desk, "door": door, "updating": asyncio.Lock()}
    return Application([(r".*", Handler, shared)], log_function=lambda _: None)
