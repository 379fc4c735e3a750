"""A year as a time line, and the steps that lead a cohort through it."""

import numpy as np
from matplotlib.axes import Axes

from . import WIDTH, arrow, box, words


def year_line(ax: Axes, y: float, pulse: float) -> None:
    """Natural deaths all along, and the whole catch when the share `pulse` of the year has gone."""
    start, end = 0.9, WIDTH - 0.9
    at = start + pulse * (end - start)
    for left, right in [(start, at), (at, end)]:
        if right - left > 1:
            box(ax, ((left + right) / 2, y), (right - left, 0.4), "natural deaths", "m")
    arrow(ax, (at, y + 0.7), (at, y + 0.2), "catch")
    words(ax, (at - 0.15, y + 0.5), "the whole catch", align="right")
    words(ax, (start, y - 0.4), "1 January")
    words(ax, (end, y - 0.4), "31 December")
    if pulse == 0.5:
        words(ax, (at, y - 0.4), "mid-year")


def chain(
    ax: Axes, y: float, numbers: list[str], steps: list[tuple[str, str]], backwards: bool = False
) -> None:
    """Numbers of fish in boxes. Between each two goes a step: its words and its colour."""
    places = np.linspace(0.9, WIDTH - 0.9, len(numbers))
    for x, number in zip(places, numbers, strict=True):
        box(ax, (x, y), (1.3, 0.7), number, "n")
    for left, right, (text, colour) in zip(places, places[1:], steps, strict=False):
        ends = [(left + 0.7, y - 0.15), (right - 0.7, y - 0.15)]
        start, end = ends[::-1] if backwards else ends
        arrow(ax, start, end, colour)
        words(ax, ((left + right) / 2, y + 0.15), text)
