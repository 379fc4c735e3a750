"""The diagrams of chapter 06."""

import numpy as np

from fishlib.show.board import TEXT, arrow, board, box, colour_of, words
from fishlib.show.style import GREY, Figure, panels

__all__ = ["look_decide_fish", "rule_shapes"]


def look_decide_fish() -> Figure:
    """One year of a managed fishery, and where each kind of error comes in."""
    fig, ax = board(
        "Each year: look, decide, fish, move on",
        "A loop of four steps. Managers look at the stock, with assessment error, and decide by "
        "the rule. At sea the fleet fishes, with implementation error, and the true stock moves "
        "on a year, with recruitment error.",
        height=3.7,
    )
    ax.plot([0.1, 9.5], [1.85, 1.85], color=GREY, linewidth=1, linestyle=":")
    words(ax, (0.1, 2.7), "On land:\nestimates", GREY, align="left")
    words(ax, (0.1, 1.0), "At sea:\nthe truth", GREY, align="left")
    steps = [
        ((3.0, 2.7), "1. Look\nassess the stock", "other"),
        ((7.9, 2.7), "2. Decide\napply the rule", "other"),
        ((7.9, 1.0), "3. Fish\ntake the catch", "yields"),
        ((3.0, 1.0), "4. Move on\nbirthday and recruits", "n"),
    ]
    for at, text, colour in steps:
        box(ax, at, (2.7, 0.9), text, colour)
    arrow(ax, (4.4, 2.7), (6.5, 2.7))
    words(ax, (5.45, 2.92), "what is seen")
    arrow(ax, (7.9, 2.23), (7.9, 1.47))
    words(ax, (8.05, 2.03), "quota", align="left")
    arrow(ax, (6.5, 1.0), (4.4, 1.0))
    words(ax, (5.45, 1.22), "survivors")
    arrow(ax, (3.0, 1.47), (3.0, 2.23))
    words(ax, (3.15, 1.65), "data", align="left")
    words(ax, (3.0, 3.38), "assessment error", "f")
    words(ax, (7.9, 0.3), "implementation error", "f")
    words(ax, (3.0, 0.3), "recruitment error", "f")
    return fig


def rule_shapes() -> Figure:
    """Four rules as quota against stock, for a stock whose catch at one F is a fixed share."""
    stock = np.linspace(0, 1, 101)
    trigger = 0.4
    shapes = {
        "Constant catch": np.full_like(stock, 0.45),
        "Constant F": 0.9 * stock,
        "Floor and ceiling": np.clip(0.3 + 1.2 * (stock - trigger), 0.3, 0.75),
        "F cut under a trigger": 0.9 * stock * np.minimum(1, stock / trigger),
    }
    fig, axes = panels(4, "Rules differ most in what they ask of a small stock", height=3.2)
    for ax, (name, quota) in zip(axes, shapes.items(), strict=True):
        ax.plot(stock, quota, color=colour_of("yields"), linewidth=3)
        ax.set_title(name, fontsize=TEXT)
        ax.set(xlim=(0, 1), ylim=(0, 1), xlabel="Estimated stock", ylabel="Quota", yticks=[])
        ax.set_xticks([0], ["0"])
    for ax in axes[2:]:
        ax.set_xticks([0, trigger], ["0", "trigger"])
        ax.vlines(trigger, 0, 1, color=GREY, linewidth=1.2, linestyle=":")
    axes[3].plot(stock, shapes["Constant F"], color=GREY, linewidth=1, linestyle="--", zorder=1)
    axes[0].set_label("The quota is the same whatever the stock")
    axes[1].set_label("The quota is in proportion to the stock")
    axes[2].set_label("The quota stays at a floor up to the trigger, and then rises to a ceiling")
    axes[3].set_label("Under the trigger, the quota falls faster than the stock does")
    return fig
