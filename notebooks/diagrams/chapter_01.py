"""The diagrams of chapter 01."""

from fishlib.show.board import arrow, board, box, fish, words
from fishlib.show.board.time_line import chain, year_line
from fishlib.show.style import Figure

__all__ = ["three_fates", "year_in_two_batches"]


def three_fates() -> Figure:
    """A fish that is alive on 1 January dies naturally, is caught, or survives."""
    fig, ax = board(
        "In a year, each fish meets one of three fates",
        "Of 12 fish alive on 1 January, 2 die of natural causes, which we must guess, 4 are "
        "caught, which we count, and 6 survive to be next year's fish.",
    )
    box(ax, (1.4, 1.7), (2.4, 2.2), colour="n")
    words(ax, (1.4, 2.5), "Alive on 1 January")
    for k in range(12):
        fish(ax, (0.7 + 0.7 * (k % 3), 2.05 - 0.37 * (k // 3)), 0.55)
    fates = [
        ("Die naturally", "m", 2, "we must guess"),
        ("Are caught", "catch", 4, "we count"),
        ("Survive", "n", 6, "next year's fish"),
    ]
    for row, (fate, colour, count, remark) in enumerate(fates):
        y = 2.8 - 1.1 * row
        arrow(ax, (2.65, 1.7 + (y - 1.7) / 3), (3.75, y), colour)
        box(ax, (5.75, y), (3.9, 0.9), colour=colour)
        words(ax, (3.95, y + 0.22), fate, align="left")
        for k in range(count):
            fish(ax, (4.23 + 0.61 * k, y - 0.2), 0.55, colour)
        words(ax, (7.85, y), remark, align="left")
    return fig


def year_in_two_batches(backwards: bool = False) -> Figure:
    """Natural deaths and then the catch, for 100 fish; or the same year undone."""
    start, surviving, catch = 100, 0.82, 30
    fished = start * surviving
    numbers = [f"{start}\nat the start", f"{fished:.0f}", f"{fished - catch:.0f}\nsurvive"]
    if backwards:
        title = "To undo the year, undo its last step first"
        steps = [(f"2. divide by {surviving}", "m"), (f"1. put back the {catch}", "catch")]
    else:
        title = "A simple year: first the natural deaths, then the catch"
        steps = [(f"1. multiply by {surviving}", "m"), (f"2. take away {catch}", "catch")]
    fig, ax = board(
        title,
        f"A year as a time line. Natural deaths take {start} fish down to {fished:.0f}. "
        f"At the year's end a catch of {catch} leaves {fished - catch:.0f}.",
        height=2.6,
    )
    year_line(ax, 1.8, pulse=1)
    chain(ax, 0.55, numbers, steps, backwards)
    return fig
