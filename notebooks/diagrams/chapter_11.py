"""The diagrams of chapter 11."""

import numpy as np

from fishlib.show.board import INK, arrow, board, box, colour_of, pale, words
from fishlib.show.style import GREY, Figure

__all__ = ["peeling", "sightings_vote", "what_a_survey_adds"]


def what_a_survey_adds() -> Figure:
    """Three VPAs of a simulated stock, and the survey that chooses among them."""
    fig, ax = board(
        "The past sets the survey's scale, and the survey then settles the present",
        "Three VPAs of a simulated stock agree in the early years, and fan out at the end. A "
        "survey, scaled to match them in the early years, follows the middle one to the end.",
    )
    plot = ax.inset_axes((0.05, 0.11, 0.93, 0.87), xlim=(0.5, 18), ylim=(0, 200))
    years = np.arange(1, 15)
    true = 90 + 22 * np.sin(0.8 * years)
    error_left = np.exp(-0.5 * (years[-1] - years))  # chapter 09's fading, with F = 0.5
    for error, name in [(1.2, "F too low"), (0, "F about right"), (-0.6, "F too high")]:
        run = true * (1 + error * error_left)
        plot.plot(years, run, "--" if error else "-", color=colour_of("n"))
        words(plot, (14.3, run[-1]), name, "n", align="left")
    index = 0.002 * true * np.random.default_rng(1).lognormal(0, 0.08, len(years))
    q = np.exp(np.log(index / true)[:7].mean())
    plot.plot(years, index / q, "o", color=colour_of("f"), markersize=9)
    plot.axvspan(0.5, 7.5, color=pale(GREY), zorder=0)
    words(plot, (4, 168), "1. Here all VPAs agree:\nscale the survey to them")
    words(plot, (10.7, 168), "2. Here they do not:\nask the survey")
    words(plot, (4, 30), "● the scaled survey", "f")
    plot.set(xticks=[], yticks=[])
    plot.set_xlabel("Year (a simulated stock)", fontsize=14)
    plot.set_ylabel("Fish of one age", fontsize=14)
    return fig


def sightings_vote() -> Figure:
    """How XSA carries each sighting of a cohort forward to its survivors."""
    fig, ax = board(
        "Each time a survey sees a cohort, it casts a vote on the survivors",
        "A cohort is seen at ages 2, 3 and 4. Each sighting, less the deaths still to come, "
        "gives a vote on its survivors. The latest has least far to go. XSA takes a weighted mean.",
    )
    for k, deaths in enumerate(["less three years' deaths", "less two years'", "less one"]):
        x, y = 0.9 + 1.5 * k, 2.8 - 1.1 * k
        box(ax, (x, y), (1.5, 0.8), f"Seen at\nage {k + 2}", "n")
        arrow(ax, (x + 0.8, y), (5.95, y), "n")
        words(ax, ((x + 6.7) / 2, y + 0.25), deaths)
        box(ax, (6.5, y), (1.0, 0.6), "a vote")
        arrow(ax, (7.05, y), (7.75, 1.7 + (y - 1.7) / 3))
    box(ax, (8.65, 1.7), (1.7, 1.3), "Survivors:\na weighted\nmean", "f")
    return fig


def peeling() -> Figure:
    """The years that each run of a retrospective is given."""
    fig, ax = board(
        "A retrospective peels off one year at a time, and assesses again",
        "The full run has all years to 2014. Five peels end in 2013, 2012, 2011, 2010 and 2009. "
        "The last year of each is compared with the same year of the full run.",
    )
    across = {year: 2.1 + 0.85 * (year - 2006) for year in range(2006, 2015)}
    for year, x in across.items():
        words(ax, (x, 3.2), "earlier" if year == 2006 else str(year))
    for peel in range(6):
        y, last = 2.75 - 0.49 * peel, 2014 - peel
        words(ax, (0.3, y), f"Peel {peel}" if peel else "Full run", align="left")
        for year in range(2006, last + 1):
            colour = colour_of("f") if peel and year == last else pale("ssb", 0.3 if peel else 0.8)
            ax.bar(across[year], 0.36, 0.77, y - 0.18, color=colour)
        if peel:
            arrow(ax, (across[last], y), (across[last], 2.75), INK)
    words(ax, (6.8, 0.55), "Compare each peel's last\nyear with the full run", align="left")
    return fig
