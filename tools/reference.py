"""The book's page on the library, made from its docstrings and grouped by task."""

import inspect
import re
import textwrap
from collections.abc import Callable
from functools import cache
from operator import attrgetter
from pathlib import Path
from typing import NamedTuple, get_type_hints

import fishlib as fl
from fishlib._frozen import Frozen
from fishlib.course.restore import originals

from .site.frames import code_cells
from .site.pages import chapter_number


class Task(NamedTuple):
    title: str
    names: str


TASKS = [
    Task("Load a real stock", "stocks load dataset Stock Survey"),
    Task(
        "Bring your own data",
        "read_stock read_table read_surveys read_columns write_stock write_template upload InputError",
    ),
    Task("Rebuild the past from catches", "back_calculate vpa cohort_analysis Assessment"),
    Task(
        "Fit a model, or tune to surveys", "separable_vpa catch_at_age adapt xsa msvpa state_space"
    ),
    Task("Ask how wrong it could be", "vpa_replicates bootstrap retrospective compare_methods"),
    Task(
        "Forecast and advise",
        "carry_forward Population forecast Quota Effort catch_options largest_catch",
    ),
    Task(
        "Recruitment and the long term",
        "fit_recruitment ConstantRecruitment BevertonHolt Ricker HockeyStick "
        "per_recruit equilibrium equilibrium_population reference_points",
    ),
    Task("Give advice as ICES does", "long_term advice_points advice_sheet"),
    Task("Test a harvest rule", "simulate compare_rules closed_loop rules"),
    Task("Assess from catches and an index", "production"),
    Task("From samples to ages", "Growth fit_growth AgeLengthKey"),
    Task("Assess from lengths", "length_catch_curve length_cohort thompson_bell"),
    Task("Show results", "table plot explore"),
    Task(
        "Check your work", "exercises practice questions be_the_minister Assignment explain_errors"
    ),
]


@cache
def code_of(notebook: Path) -> str:
    return "\n".join(code_cells(notebook).values())


def used_in(name: str) -> str:
    """Links to the chapters whose code has this name."""
    links = [
        f"[{path.stem[:2]}](../notebooks/{path.name})"
        for path in originals().values()
        if chapter_number(path) is not None and re.search(rf"\b{re.escape(name)}\b", code_of(path))
    ]
    return f"Used in chapter{'s' * (len(links) > 1)} {', '.join(links)}." if links else ""


def paragraph(text: str) -> str:
    """One paragraph of a docstring as Markdown."""
    if text.lstrip().startswith(">>>"):
        example = re.sub(r" *# doctest:.*(\n\{\.\.\.\})?", "", textwrap.dedent(text))
        return f"```pycon\n{example}\n```"
    if text.startswith("    "):  # an equation
        return f"```text\n{textwrap.dedent(text)}\n```"
    # An argument's line becomes an item of a list.
    listed = re.sub(r"(?m)^([a-z_0-9]+(?:, [a-z_0-9]+)*): ", r"\n- `\1`: ", text)
    return re.sub(r"(?m)^    ", "  ", listed)


def signature(name: str, thing: Callable[..., object]) -> str:
    """How to call it, without the types, which a beginner does not need."""
    arguments = [x for x in inspect.signature(thing).parameters.values() if x.name != "self"]
    bare = inspect.Signature([x.replace(annotation=x.empty) for x in arguments])
    return f"```python\n{name}{bare}\n```" if arguments else ""


def entry(name: str, thing: object, level: int = 3, called: bool = True) -> list[str]:
    """A heading, the signature and the docstring; for a class, those of its methods too."""
    lines = [f"{'#' * level} `{name}`"]
    if called and callable(thing) and thing is not fl.InputError:
        lines.append(signature(name, thing))
    lines += map(paragraph, (inspect.getdoc(thing) or "").split("\n\n"))
    lines.append(used_in(name) if name.startswith("fl.") else "")
    if inspect.isclass(thing):
        for key, member in vars(thing).items():
            is_method = inspect.isfunction(member) or isinstance(member, property)
            if is_method and not key.startswith("_") and inspect.getdoc(member):
                lines += entry(f"{thing.__name__}.{key}", member, level + 1)
    return lines


def public(task: Task) -> dict[str, object]:
    """A task's functions and classes by name. `plot` and `rules` stand for all that they hold."""
    names = []
    for name in task.names.split():
        thing = getattr(fl, name)
        names += [f"{name}.{x}" for x in thing.__all__] if inspect.ismodule(thing) else [name]
    return {name: attrgetter(name)(fl) for name in names}


def results(things: list[object]) -> list[type]:
    """The classes that these functions return, with their parents, but for the public ones."""
    returned = [get_type_hints(x).get("return") for x in things if inspect.isfunction(x)]
    kinds = [kind for x in returned if inspect.isclass(x) for kind in reversed(x.__mro__)]
    ours = [x for x in kinds if issubclass(x, Frozen) and x is not Frozen and x.__doc__]
    return [kind for kind in ours if kind.__name__ not in fl.__all__]


def library_page() -> str:
    lines = [
        "# The library",
        "These names, after `import fishlib as fl`, are all that is public. In a notebook, a "
        "question mark after a name, as in `fl.vpa?`, shows the same text.",
    ]
    described = set()
    for task in TASKS:
        lines.append(f"## {task.title}")
        for name, thing in public(task).items():
            lines += entry(f"fl.{name}", thing)
        for kind in results(list(public(task).values())):
            if kind not in described:
                lines += entry(kind.__name__, kind, called=False)
                described.add(kind)
    return "\n\n".join(filter(None, lines))
