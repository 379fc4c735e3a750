"""Drive JupyterLab in Chromium, on a copy of the course."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

from fishlib.course.copy import copy_course
from tools import jupyter

NAMES = ("chromium", "chromium-browser", "google-chrome")
BROWSER = os.environ.get("FISHLIB_BROWSER") or next(filter(None, map(shutil.which, NAMES)), None)
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]


@contextmanager
def browser_page(height=720):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=BROWSER, args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": height})
        page.set_default_timeout(90_000)
        yield page
        browser.close()


@contextmanager
def jupyterlab(folder):
    """Gives a function that makes the address of a notebook."""
    copy_course(folder)
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port, token = probe.getsockname()[1], secrets.token_hex()
    own = {f"JUPYTER_{x}_DIR": str(folder / ".jupyter") for x in ("CONFIG", "DATA", "RUNTIME")}
    own["FISHLIB_PRACTICE"] = str(folder / ".practice")  # a browser passes for a reader
    options = (
        f"--no-browser --ip=127.0.0.1 --port={port} --IdentityProvider.token={token} "
        "--LabApp.expose_app_in_browser=True --LabApp.extension_manager=readonly"
    )
    command = [sys.executable, "-m", "jupyterlab", *options.split()]
    command += jupyter.options(folder, jupyter.FIRST_CHAPTER)
    server = subprocess.Popen(command, cwd=folder, env=os.environ | own, stderr=subprocess.DEVNULL)
    try:
        for _ in range(600):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    break
            time.sleep(0.1)
        yield lambda path: f"http://127.0.0.1:{port}/lab/tree/{path}?token={token}&reset"
    finally:
        server.terminate()
        server.wait()


def command(page, name):
    page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)


def open_and_run(page, address):
    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    page.wait_for_function("jupyterapp.shell.currentWidget?.sessionContext?.session?.kernel")
    command(page, "notebook:run-all-cells")


def show_cell(page, text):
    """Make the first code cell that holds `text` the active one, and bring it into view."""
    page.evaluate(
        """async text => {
            const book = jupyterapp.shell.currentWidget.content;
            book.activeCellIndex = book.widgets.findIndex(
                cell => cell.model.type == 'code' && cell.model.sharedModel.source.includes(text));
            await book.scrollToItem(book.activeCellIndex, 'center');
        }""",
        text,
    )
    return page.locator(".jp-Cell.jp-mod-active")
