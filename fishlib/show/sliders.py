"""Sliders that redraw a figure."""

import base64
import html
import inspect
from collections.abc import Callable, Sequence
from typing import Any

import ipywidgets as widgets
import numpy as np
from IPython.core.getipython import get_ipython

from .._checks import inputs
from ..errors import InputError
from .style import Figure
from .widget import show_widget

IN_CAPITALS = {"f", "m", "z", "cv", "sd", "ssb", "msy"}


def explore(
    draw: Callable[..., Figure], *labels: str, **ranges: tuple[float, float, float] | list[Any]
) -> None:
    """Show the figure that `draw` returns, with a control for each argument named.

    A range is (lowest, highest, step), or a list of choices. Each control starts at the default
    of its argument. Once a control has moved, the starting curves stay behind in light grey.
    `labels` gives the words beside each control, in order. Without them, the names are used.

    >>> import fishlib as fl
    >>> def spawners(f_last=0.4):
    ...     return fl.plot.lines(fl.vpa(fl.load("icelandic_cod"), f_last).ssb, "ssb")
    >>> fl.explore(spawners, "Mean F in the last year", f_last=(0.1, 1.0, 0.1))  # doctest: +ELLIPSIS
    {...}
    """
    explorer = Explorer(draw, ranges, labels)
    # The picture is what a reader sees until the cell has been run.
    alt = f"With sliders. {explorer.alt}"
    still = {"image/png": base64.b64encode(explorer.image.value).decode(), "text/plain": alt}
    show_widget(explorer, still, metadata={"image/png": {"alt": alt}})


def _in_words(name: str) -> str:
    """mean_f_in_1979 becomes "Mean F in 1979". A lone symbol, such as r or K, keeps its case."""
    label = " ".join(word.upper() if word in IN_CAPITALS else word for word in name.split("_"))
    return label if len(label) == 1 else label[0].upper() + label[1:]


def _labels(labels: Sequence[str], names: list[str]) -> Sequence[str]:
    if not all(isinstance(label, str) for label in labels):
        raise InputError(
            "After the function come the labels, in quotes, and then each range with its name: "
            'fl.explore(draw, "Natural mortality, M", m=(0.1, 0.5, 0.1)).'
        )
    if labels and len(labels) != len(names):
        raise InputError(
            f"Give one label for each control ({', '.join(names) or 'none is named'}), in order, "
            f"or no labels at all. You gave {len(labels)}."
        )
    return labels or [_in_words(name) for name in names]


def _control(name: str, label: str, allowed: Any, start: Any) -> Any:
    look = {"description": label, "style": {"description_width": "initial"}}
    if start is not inspect.Parameter.empty:
        look["value"] = start
    if isinstance(allowed, list):
        return widgets.Dropdown(options=allowed, layout={"width": "max-content"}, **look)
    if not isinstance(allowed, tuple) or len(allowed) != 3:
        raise InputError(f"Give {name} as (lowest, highest, step), or as a list of choices.")
    low, high, step = allowed
    # The label shares the control's width, so each of its letters is given room, in any font size.
    width = f"calc(300px + {0.55 * len(label):.1f} * var(--jp-widgets-font-size, 13px))"
    look |= {"min": low, "max": high, "step": step, "layout": {"width": width, "max_width": "100%"}}
    if all(isinstance(end, int) for end in allowed):
        return widgets.IntSlider(**look)
    decimals = len(f"{step:f}".rstrip("0").partition(".")[2])
    return widgets.FloatSlider(readout_format=f".{decimals}f", **look)


def _likely_cause(error: Exception) -> str:
    """What a cell would say of this error, in a notebook whose short errors are on."""
    hook = getattr(get_ipython(), "_fishlib_hook", None)  # from course/slips/hook.py
    return hook.advice_between_cells(error) if hook else ""


class Explorer(widgets.VBox):
    def __init__(
        self, draw: Callable[..., Figure], ranges: dict[str, Any], labels: Sequence[str] = ()
    ) -> None:
        arguments = inspect.signature(draw).parameters
        for name in ranges:
            inputs.choice(name, "The name of a slider", arguments)
        self.draw = draw
        self.controls = {
            name: _control(name, label, ranges[name], arguments[name].default)
            for name, label in zip(ranges, _labels(labels, list(ranges)), strict=True)
        }
        first = self.figure()
        self.image = widgets.Image(value=first.png(), format="png", layout={"max_width": "100%"})
        self.alt = first.alt_text()
        self.places = [ax.get_position() for ax in first.axes]
        self.labels = [
            axis.label.get_position() for ax in first.axes for axis in (ax.xaxis, ax.yaxis)
        ]
        self.starts = [[np.array(line.get_xydata()) for line in ax.lines] for ax in first.axes]
        self.note = widgets.Label()
        self.advice = widgets.HTML()  # a Label would cut a long text short
        for control in self.controls.values():
            control.observe(self.redraw, "value")
        row = widgets.HBox(list(self.controls.values()), layout={"flex_flow": "row wrap"})
        super().__init__([row, widgets.Box([self.image]), self.note, self.advice])

    def figure(self) -> Figure:
        fig = self.draw(**{name: control.value for name, control in self.controls.items()})
        inputs.expect(
            fig, Figure, "End your function with: return fl.plot.lines(...), or the like."
        )
        return fig

    def redraw(self, _: Any = None) -> None:
        try:
            fig = self.figure()
            if len(fig.axes) == len(self.places):
                self._steady(fig)
            self.image.value, self.note.value = fig.png(quick=True), ""
            self.advice.value = ""
        except Exception as error:  # a callback has no cell to fail in; the picture would freeze
            self.note.value = f"Cannot draw this: {error}"
            self.advice.value = html.escape(_likely_cause(error))

    def _steady(self, fig: Figure) -> None:
        """Keep the first layout, which is quicker and does not jump, and the first curves."""
        fig.set_layout_engine(None)
        axes = [axis for ax in fig.axes for axis in (ax.xaxis, ax.yaxis)]
        for axis, (x, y) in zip(axes, self.labels, strict=True):
            axis.set_label_coords(x, y, axis.label.get_transform())
        for ax, place, starts in zip(fig.axes, self.places, self.starts, strict=True):
            ax.set_position(place)
            # A title at a stated height spares matplotlib from measuring the whole panel.
            ax.set_title(ax.get_title("left"), y=1, parse_math=False)
            for line, start in zip(list(ax.lines), starts, strict=False):
                moved = not np.array_equal(line.get_xydata(), start, equal_nan=True)
                if moved and line.get_linestyle() != "None" and len(start) > 2:
                    ax.plot(*np.transpose(start), color="#C8C8C8", lw=1.6, zorder=1.5)
