"""`fl.practice`: a question, a box, the verdict, the working, and another one."""

import time
from collections.abc import Callable, Iterator
from functools import partial
from itertools import chain, repeat
from typing import Any

import ipywidgets as widgets

from ..._checks import inputs
from ...errors import InputError
from ...show.page import element
from ...show.prose import prose
from ...show.widget import show_widget
from .attempt import Attempt
from .kinds import kinds_of
from .overview import overview, where_taught
from .record import Record, readers_record
from .review import Standings, Turn, mixed_review, round_the_chapter

NOTHING_DUE = (
    "Nothing is due for review just now. Questions that you miss will come back here, and so, "
    "after a while, will those that you know. To practise a chapter, give its number: "
    "fl.practice(2)."
)
SAME_PRESS = 1.0  # seconds within which the box's text belongs to the Enter that came before it
STYLE = """<style>
.fl-practice { max-width: 50em; padding: 4px 14px 8px; border: 1px solid #9996; border-radius: 4px }
.fl-practice .widget-html-content { line-height: 1.5; font-size: 14px; min-width: 0 }
.fl-practice .widget-html-content p { margin: 0.5em 0 }
.fl-practice img { max-width: 100% }
.fl-practice table { border-collapse: collapse; margin: 0.5em 0; display: block; overflow-x: auto }
.fl-practice th, .fl-practice td { border-bottom: 1px solid #9996; padding: 2px 12px; text-align: right }
.fl-practice math[display=block] { margin: 0.6em 0 }
.fl-practice summary { cursor: pointer } .fl-practice .chapter { padding-left: 1.06em }
.fl-practice .quiet { opacity: 0.75; font-size: 13px }
.fl-practice .trouble { border-left: 5px solid #E69F00; padding: 4px 10px }
.fl-practice .jupyter-button { width: auto; padding: 0 14px }
.fl-practice .jupyter-button.fl-option { height: auto; white-space: normal; text-align: left;
  line-height: 1.4; font-size: 14px; padding: 6px 12px; flex-shrink: 0 }
.fl-practice .jupyter-button.fl-chosen { box-shadow: inset 0 0 0 2px #888; opacity: 1 }
.fl-practice .fl-row { flex-flow: row wrap; align-items: center }
.fl-practice .jp-OutputPrompt { display: none }
</style>"""


def practice(chapter: int | None = None, kind: str | None = None) -> None:
    """Show a question to answer, and as many more as you like, each with new numbers.

    With a `chapter`, it goes round that chapter's kinds of question, starting with those that you
    have not mastered. With the name of a `kind` too, it keeps to that one. With neither, it is a
    mixed review of what you missed or is due. Your answers are remembered on your own computer.

    >>> import fishlib as fl
    >>> fl.practice(2)  # doctest: +ELLIPSIS
    {...}
    """
    record = readers_record()
    if chapter is None:
        if kind is not None:
            raise InputError('Give the chapter too, as in fl.practice(2, "catch_from_stock").')
        turns = mixed_review(record)
    else:
        chapter, kinds = inputs.whole(chapter, "The chapter"), kinds_of(chapter)
        if kind is None:
            turns = round_the_chapter(chapter, record)
        else:
            inputs.choice(kind, "The kind of question", kinds)
            turns = repeat((chapter, kinds[kind]))
    # Chapters store this, so it must not depend on the question or the record.
    still = "Run this cell to get a question." if kind else "Run this cell to practise."
    show_widget(Practice(turns, record, chapter), {"text/plain": still})


class Practice(widgets.VBox):
    """Each action changes the `attempt`, and `_show` then makes the controls agree with it."""

    def __init__(self, turns: Iterator[Turn], record: Record, chapter: int | None = None) -> None:
        self.turns, self.record, self.chapter = turns, record, chapter
        self.attempt: Attempt | None = None
        self.chosen = ""  # the letter of the option that was last clicked
        self.entered: tuple[float, bool] | None = None  # when, and whether it had counted by then
        self.overview_is_open = False

        self.asks, self.verdict, self.worked, self.progress, self.trouble, self.unit = (
            widgets.HTML() for _ in range(6)
        )
        self.box = widgets.Text(
            placeholder="Your answer", continuous_update=False, layout={"width": "11em"}
        )
        self.box.on_msg(self._guarded(self._on_enter))
        self.box.observe(self._guarded(self._on_text), "value")
        self.check = self._button("Check", self._check)
        self.number = _row(self.box, self.unit, self.check)
        self.options: dict[str, widgets.Button] = {}
        self.answers = widgets.VBox()
        self.hint = self._button("Hint", partial(self._look_at, "hint"))
        self.working = self._button("Show the working", partial(self._look_at, "working"))
        self.another = self._button("Another one", self._next)
        self.mastered = self._button("What I have mastered", self._toggle_overview)
        self.review = self._button("Review what is due", self._start_review)
        # JupyterLab follows a link to a notebook from an output, but not from an HTML widget.
        self.taught = widgets.Output()
        buttons = _row(self.hint, self.working, self.another, self.mastered, self.review)
        question = [self.asks, self.answers, self.verdict, self.worked]
        rest = [buttons, self.taught, self.trouble, self.progress]
        super().__init__([widgets.HTML(STYLE, layout={"display": "none"}), *question, *rest])
        self.add_class("fl-practice")
        self._draw()  # not guarded, so that a faulty kind fails its cell
        self._show()

    def _guarded(self, action: Callable[..., None]) -> Callable[..., None]:
        def callback(*arguments: Any) -> None:
            try:
                action(*arguments)
                self._show()
            except Exception as error:  # a callback has no cell to fail in
                words = f"Something went wrong here: {error!r}. Try another one."
                self.trouble.value = element("p", words, "trouble")

        return callback

    def _button(self, words: str, action: Callable[[], None]) -> widgets.Button:
        def click(_: Any) -> None:
            self.entered = None
            action()

        button = widgets.Button(description=words)
        button.on_click(self._guarded(click))
        return button

    def _next(self) -> None:
        self._draw()
        if hasattr(self.box, "focus"):  # new in ipywidgets 8
            self.box.focus()

    def _draw(self) -> None:
        turn = next(self.turns, None)
        if turn is None:
            self.attempt, self.overview_is_open = None, True
            self.asks.value, self.taught.outputs = element("p", NOTHING_DUE), ()
            return
        attempt = Attempt(*turn, self.record)
        question = attempt.question
        self.asks.value = question.html()
        self.attempt, self.chosen = attempt, ""
        self.box.value, self.unit.value = "", element("span", question.unit)
        for letter, option in question.lettered.items():
            self._option(letter).description = f"({letter}) {option}"
        self.answers.children = [self.options[x] for x in question.lettered] or [self.number]
        link = {"text/html": where_taught(*turn)}
        self.taught.outputs = ({"output_type": "display_data", "data": link, "metadata": {}},)

    def _option(self, letter: str) -> widgets.Button:
        if letter not in self.options:
            self.options[letter] = self._button("", partial(self._choose, letter))
            self.options[letter].add_class("fl-option")
        return self.options[letter]

    def _choose(self, letter: str) -> None:
        if self.attempt and letter in self.attempt.question.lettered:
            self.chosen = letter
            self.attempt.choose(letter)

    def _check(self) -> None:
        if self.attempt and not self.attempt.question.options:
            self.attempt.enter(self.box.value)

    def _on_enter(self, _: Any, message: dict[str, Any], __: Any) -> None:
        if self.attempt and message.get("event") == "submit":
            self.entered = time.monotonic(), self.attempt.counted
            self._check()

    def _on_text(self, _: Any) -> None:
        """The browser sends Enter first and the new text after it, so that press is judged again.

        Text also arrives when the reader leaves the box, perhaps for a calculator. That is no answer.
        """
        entered, self.entered = self.entered, None
        if self.attempt and entered and time.monotonic() - entered[0] < SAME_PRESS:
            self.attempt.counted = entered[1]
            self._check()

    def _look_at(self, what: str) -> None:
        if self.attempt:
            self.attempt.look_at(what)

    def _toggle_overview(self) -> None:
        self.overview_is_open = not self.overview_is_open

    def _start_review(self) -> None:
        """Afterwards, the chapter goes on from where it was."""
        self.turns = chain(mixed_review(self.record), self.turns)
        self.overview_is_open = False
        self._next()

    def _show(self) -> None:
        attempt = self.attempt
        self.verdict.value = self._verdict(attempt) if attempt else ""
        self.worked.value = _help(attempt) if attempt else ""
        for control in (self.answers, self.hint, self.working, self.another, self.mastered):
            control.layout.display = None if attempt else "none"
        if attempt:
            self.working.disabled = attempt.solved or attempt.shown["working"]
            self.hint.disabled = self.working.disabled or attempt.shown["hint"]
            self.another.button_style = "primary" if self.working.disabled else ""
        for letter, option in self.options.items():
            (option.add_class if letter == self.chosen else option.remove_class)("fl-chosen")
        self.progress.value = overview(self.record, self.chapter) if self.overview_is_open else ""
        can_review = self.overview_is_open and Standings(self.record).due()
        self.review.layout.display = None if can_review and self.chapter is not None else "none"
        news = self.record.news()
        if self.overview_is_open:  # which lists every trouble
            self.trouble.value = ""
        elif news or not (attempt and attempt.counted):  # news stays until the next question
            self.trouble.value = element("p", news, "trouble") if news else ""

    def _verdict(self, attempt: Attempt) -> str:
        if attempt.feedback is None:
            return ""
        verdict = attempt.feedback._repr_html_()
        if attempt.solved:
            standing = Standings(self.record).of(attempt.chapter, attempt.kind)
            words = f"{attempt.kind.title}: {standing.words}."
            if not standing.mastered:
                words += " Two in a row at the first try, with no help, and it is mastered."
            verdict += element("p", words, "quiet")
        return f'<div role="status">{verdict}</div>'


def _help(attempt: Attempt) -> str:
    if attempt.solved or attempt.shown["working"]:
        return element("b", "The working") + prose(attempt.question.worked)
    if attempt.shown["hint"]:
        return element("b", "Hint") + prose(attempt.question.nudge)
    return ""


def _row(*controls: widgets.Widget) -> widgets.HBox:
    row = widgets.HBox(controls)
    row.add_class("fl-row")
    return row
