"""The diagrams of chapter 14."""

from fishlib.show.board import arrow, board, box, fish, words
from fishlib.show.style import GREY, Figure

__all__ = ["growth_gap", "misread_ages", "survey_strata", "two_samples"]


def growth_gap() -> Figure:
    """A fish closes the same share of the gap to its final length each year."""
    fig, ax = board(
        "Each year, a fish closes the same share of the gap to its final length",
        "One fish at ages 1 to 4, beside a line at its final length. The gap between its nose and "
        "the line shrinks by a third each year.",
        height=3.9,
    )
    left, final = 2.2, 3.4
    ax.plot([left + final] * 2, [0.1, 3.5], color=GREY, linestyle="--")
    words(ax, (left + final, 3.68), r"final length, $L_\infty$")
    for age, y in zip((1, 2, 3, 4), (3.25, 2.7, 1.78, 0.62), strict=True):
        gap = final * 0.81 * (2 / 3) ** (age - 1)
        words(ax, (1.2, y), f"Age {age}", align="left")
        fish(ax, (left + (final - gap) / 2, y), final - gap)
        arrow(ax, (left + final - gap, y), (left + final, y), "f")
        remark = f"{81 * (2 / 3) ** (age - 1):.0f} mm to go"
        remark += ": a third less" if age > 1 else ""
        words(ax, (left + final + 0.2, y), remark, "f", align="left")
    return fig


def two_samples() -> Figure:
    """All the catch is weighed, some of it measured, and a little of it aged."""
    fig, ax = board(
        "Weigh all of the catch, measure some of it, and age a little",
        "Three boxes: the landings, of which thousands of fish are measured at random, of which "
        "a few of each length are aged. The key carries ages back to the measured fish, and "
        "raising carries them back to the landings.",
    )
    stages = [
        ("Landed", "millions of fish", 12, "catch"),
        ("Measured", "thousands, at random", 6, "n"),
        ("Aged", "a few of each length", 3, "ssb"),
    ]
    for place, (name, remark, count, colour) in enumerate(stages):
        x = 1.45 + 3.35 * place
        box(ax, (x, 2.2), (2.6, 2.2), colour=colour)
        words(ax, (x, 3.05), name)
        words(ax, (x, 1.35), remark)
        for k in range(count):
            size = (0.4, 0.55, 0.7)[(k + k // 3) % 3]
            fish(ax, (x - 0.8 + 0.8 * (k % 3), 2.65 - 0.3 * (k // 3)), size, colour)
    for x, way_back in (
        (3.125, "raising: from kg to tonnes"),
        (6.475, "the key: from length to age"),
    ):
        arrow(ax, (x - 0.35, 2.2), (x + 0.35, 2.2))
        arrow(ax, (x + 1.3, 1.05), (x - 1.3, 1.05), bend=-0.35)
        words(ax, (x, 0.3), way_back)
    return fig


def misread_ages() -> Figure:
    """Errors that go both ways equally still move fish from a strong cohort to its neighbours."""
    fig, ax = board(
        "Even-handed mistakes take from the strong cohort and give to the weak",
        "Ages 3, 4 and 5 truly have 100, 500 and 100 fish. A tenth of each is read a year too "
        "old and a tenth a year too young, so age 4 gives 50 to each neighbour and gets 10 back.",
        height=2.7,
    )
    for x, age, count in ((1.3, 3, 100), (4.8, 4, 500), (8.3, 5, 100)):
        box(ax, (x, 1.6), (1.9, 1.9 if age == 4 else 1.2), f"Age {age}\n{count} fish", "catch")
    for side in (-1, 1):
        near, far = 4.8 + side * 1.0, 4.8 + side * 2.5
        arrow(ax, (near, 1.85), (far, 1.85), "f")
        words(ax, ((near + far) / 2, 2.15), "50 fish", "f")
        arrow(ax, (far, 1.35), (near, 1.35))
        words(ax, ((near + far) / 2, 1.05), "10 fish", GREY)
    words(
        ax, (4.8, 0.25), "One fish in ten is read a year too old, and one in ten a year too young"
    )
    return fig


def survey_strata() -> Figure:
    """A survey's area in three strata, with most tows in the smallest."""
    fig, ax = board(
        "A tow speaks for its own stratum, and a stratum counts by its area",
        "A sea cut into three strata. The bank has a tenth of the area and 6 tows, the shelf "
        "three tenths and 4 tows, and the deep six tenths and 3 tows.",
        height=2.9,
    )
    left = 0.3
    for name, share, tows, colour in (
        ("Bank", 0.1, 6, "catch"),
        ("Shelf", 0.3, 4, "ssb"),
        ("Deep", 0.6, 3, "n"),
    ):
        width = 9 * share
        box(ax, (left + width / 2, 1.7), (width - 0.05, 2.1), colour=colour)
        words(ax, (left + width / 2, 2.5), name)
        words(ax, (left + width / 2, 0.35), f"{share:.0%} of area")
        across = [left + width * (0.25 + 0.5 * (0.62 * k % 1)) for k in range(tows)]
        up = [0.9 + 1.2 * k / (tows - 1) for k in range(tows)]
        ax.scatter(across, up, s=60, color="black", marker="x", zorder=3)
        left += width
    words(ax, (9.1, 2.5), "a cross is a tow", GREY, align="right")
    return fig
