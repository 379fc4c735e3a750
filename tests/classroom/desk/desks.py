"""A small made-up class, and a desk for it that runs in this process."""

import asyncio
import json
import threading
from contextlib import contextmanager, suppress

from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from fishlib.classroom.desk import serving
from fishlib.classroom.desk.server import Door
from fishlib.classroom.enrolling.roster import Student
from tools.bench_desk import marked_class

ANNA, THORA, WILL = (
    Student("ab1234", "Anna Berg"),
    Student("2204117", "Þóra Jónsdóttir"),
    Student("wp77", "Will Pope"),
)
CODE = [
    "import fishlib as fl\nwork = fl.Assignment(1, globals())\nstock = work.stock()",
    'M = 0.2\nf_last = 0.5\nf_oldest = 0.4\nwork.check("assumptions")',
    "z_last = f_last - M",
    'work.check("z_last")',
]
# These lead back to the desk itself, so that a test would see them being asked for.
MARKUP = (
    "<script>window.ran = 1</script><img src=loaded onerror='window.ran = 1'>"
    "<iframe src=loaded></iframe><a href='javascript:window.ran = 1'>run</a>"
    "<style>body { display: none }</style><form action=loaded><input id=mark></form>"
)
WORDS = {
    ANNA: "I, Anna Berg (ab1234), took M from the notes. Þóra Jónsdóttir agrees.",
    THORA: f"M is usual. [My source](https://example.invalid/m) {MARKUP} THORA, jonsdottir",
    WILL: "Pope's step will do. Will Pope",
}


def notebook(words, code=CODE):
    table = new_output("display_data", data={"text/html": MARKUP, "text/plain": "A table"})
    cells = [new_code_cell(source, outputs=[table] * ("z_last =" in source)) for source in code]
    cells.append(new_markdown_cell(words, metadata={"tags": ["reasons"]}))
    return json.dumps(new_notebook(cells=cells))


def small_class(folder):
    marked_class(folder, {student: notebook(words) for student, words in WORDS.items()})
    return folder


def handle_of(desk, student):
    return next(handle for handle, who in desk.ids.items() if who == student.id)


@contextmanager
def running(folder, port=0):
    """Gives the desk's Door."""
    sockets = serving._listen(port)
    door, loop = Door(sockets[0].getsockname()[1]), asyncio.new_event_loop()
    job = loop.create_task(serving._attend(serving.open_desk(folder), door, sockets))

    def attend():
        with suppress(asyncio.CancelledError):
            loop.run_until_complete(job)
        loop.close()

    (thread := threading.Thread(target=attend)).start()
    try:
        yield door
    finally:
        loop.call_soon_threadsafe(job.cancel)
        thread.join()
