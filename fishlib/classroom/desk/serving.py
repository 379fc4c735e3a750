"""Start the desk, and bring marks.csv up to date when it stops."""

import asyncio
import getpass
import socket
import threading
import webbrowser
from contextlib import suppress
from pathlib import Path

from tornado.httpserver import HTTPServer
from tornado.netutil import bind_sockets

from ...course.key import key_for
from ...errors import InputError
from ..enrolling.class_folder import Classroom
from ..results.marks_sheet import sheet_of
from ..results.updating import update
from .desk import Desk
from .server import HOST, Door, application

# A browser keeps unsaved entries by port, so a desk that starts again should have the same one.
USUAL_PORT = 8642
MOST_BYTES = 1_000_000  # in one request


def serve(
    folder: Path, number: int | None = None, port: int | None = None, browser: bool = True
) -> str:
    """Runs until Ctrl+C."""
    desk = open_desk(folder, number)
    sockets = _listen(port)
    door = Door(sockets[0].getsockname()[1])
    with suppress(KeyboardInterrupt):
        print(f"The desk for assignment {desk.key.number} is at {door.address()}", flush=True)
        print("Enter saves each mark. Press Ctrl+C here to stop.", flush=True)
        if browser:  # some browsers do not return until they are closed
            address = door.address(door.ticket)
            threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
        asyncio.run(_attend(desk, door, sockets))
    print("The desk is closed. Bringing marks.csv and the feedback pages up to date.", flush=True)
    return update(desk.room, desk.key)


def open_desk(folder: Path, number: int | None = None) -> Desk:
    """For this assignment, or else the one that was marked last."""
    room = Classroom(folder)
    if not room.students:
        raise InputError(f"{folder} is not a class folder. Give the one that hand-out wrote.")
    if number is not None and number not in room.assignments:
        raise InputError(f"Assignment {number} was not handed out in {folder}. Hand it out first.")
    sheets = {x: sheet_of(room, x) for x in room.assignments if sheet_of(room, x).exists()}
    if number is None:
        number = max(sheets, key=lambda x: (sheets[x].name == "marks.csv", x), default=None)
    if number is None or number not in sheets:
        which, option = (
            ("", "") if number is None else (f" of assignment {number}", f" --assignment {number}")
        )
        raise InputError(
            f"The checks{which} have not been run in {folder} yet, and the desk shows what they "
            f'found. First run: fishlib mark "{folder}"{option}'
        )
    desk = Desk(room, key_for(number, folder), _marker())
    if not desk.marked():
        raise InputError(
            f"No notebook for assignment {number} has been marked in {folder}. Put the hand-ins "
            f'under submissions, and run: fishlib mark "{folder}" --assignment {number}'
        )
    return desk


def _marker() -> str:
    """A name by which two markers can tell their entries apart."""
    try:
        return getpass.getuser()
    except (OSError, KeyError, ImportError):  # an account with no name
        return ""


def _listen(port: int | None) -> list[socket.socket]:
    """On this machine only. Port 0 is any that is free."""
    if port is not None and not 0 <= port <= 65535:
        raise InputError(f"There is no port {port}. Give one from 1024 to 65535, or leave it out.")
    for choice in (USUAL_PORT, 0) if port is None else (port,):
        try:
            return bind_sockets(choice, HOST, socket.AF_INET)
        except OSError as error:
            reason = error.strerror
    raise InputError(f"Cannot use port {choice}: {reason}. Give another with --port.")


async def _attend(desk: Desk, door: Door, sockets: list[socket.socket]) -> None:
    server = HTTPServer(application(desk, door), max_body_size=MOST_BYTES)
    server.add_sockets(sockets)
    try:
        while True:  # Windows may notice Ctrl+C only when the loop wakes
            await asyncio.sleep(0.2)
    finally:
        server.stop()
        await server.close_all_connections()
