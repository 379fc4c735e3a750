"""The diagrams of chapter 18."""

from fishlib.show.board import arrow, board, box, words
from fishlib.show.style import GREY, Figure

__all__ = ["data_to_quota", "sea_and_land", "shared_data"]


def sea_and_land() -> Figure:
    """The operating model and the management procedure, and the two things that pass between."""
    fig, ax = board(
        "Only data go up, and only a quota comes down",
        "Below a line is the operating model: the true stock, the fleet that fishes it, and the "
        "sampling of catches and surveys. Above is the management procedure: an assessment, a "
        "forecast and a rule. Data cross the line upwards, and a quota crosses it downwards.",
        height=3.8,
    )
    ax.plot([0.1, 9.5], [1.9, 1.9], color=GREY, linewidth=1, linestyle=":")
    words(ax, (4.8, 3.55), "On land: the management procedure", GREY)
    words(ax, (4.8, 0.25), "At sea: the operating model", GREY)
    on_land = ["Assess\nthe past", "Forecast\nto this year", "Decide\nby the rule"]
    at_sea = [("Sample catches\nand surveys", "catch"), ("The true stock\nlives a year", "n")]
    at_sea.append(("The fleet\nfishes", "yields"))
    for x, above, (below, colour) in zip((1.5, 4.8, 8.1), on_land, at_sea, strict=True):
        box(ax, (x, 2.8), (2.3, 0.9), above, "other")
        box(ax, (x, 1.0), (2.3, 0.9), below, colour)
    for x in (2.7, 6.0):
        arrow(ax, (x, 2.8), (x + 0.9, 2.8))
        arrow(ax, (x + 0.9, 1.0), (x, 1.0))
    arrow(ax, (1.5, 1.47), (1.5, 2.33))
    words(ax, (1.65, 2.08), "data", align="left")
    arrow(ax, (8.1, 2.33), (8.1, 1.47))
    words(ax, (8.25, 2.08), "quota", align="left")
    return fig


def shared_data() -> Figure:
    """Three successive assessments, and the one lucky survey that all of them use."""
    fig, ax = board(
        "Each year's assessment is mostly last year's data",
        "Three rows of years, for the assessments of 2016, 2017 and 2018. Each row is one year "
        "longer than the last. A survey that was too high in 2015 is in all three.",
        height=2.7,
    )
    for row, year in enumerate((2016, 2017, 2018)):
        y = 1.85 - 0.7 * row
        words(ax, (0.1, y), f"Assessed in {year}", align="left")
        for column, data in enumerate(range(2010, year)):
            box(ax, (2.6 + 0.9 * column, y), (0.8, 0.5), str(data), "f" if data == 2015 else GREY)
    words(ax, (7.1, 2.4), "a survey that was too high", "f")
    return fig


def data_to_quota() -> Figure:
    """The years from the last data to the quota, with a lag of 1 and of 2."""
    fig, ax = board(
        "The longer the lag, the more of the stock is forecast and not seen",
        "Two time lines that end in the quota for 2020. With a lag of 1 the data run to 2019. "
        "With a lag of 2 they run to 2018, and 2019 is assumed to take its quota.",
        height=2.6,
    )
    data, quota = ("catches and\nsurveys", "catch"), ("the quota\nto be set", "other")
    rows = {"Lag of 1": (data, data, quota), "Lag of 2": (data, ("assume its\nquota", GREY), quota)}
    for column, year in enumerate((2018, 2019, 2020)):
        words(ax, (3.0 + 2.4 * column, 2.35), str(year))
    for row, (name, years) in enumerate(rows.items()):
        words(ax, (0.3, 1.6 - 1.05 * row), name, align="left")
        for column, (text, colour) in enumerate(years):
            box(ax, (3.0 + 2.4 * column, 1.6 - 1.05 * row), (2.25, 0.85), text, colour)
    return fig
