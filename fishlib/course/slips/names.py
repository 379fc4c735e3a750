"""Names that Python does not know."""

import ast
import re
import sys
from types import FunctionType

from ...files.catalogue import names as stock_names
from .history import makers, parsed
from .saved import Unrun, unrun_cell
from .slip import Slip
from .values import TABLES, UNKNOWN, kind, listed, nearest

IMPORTS = {
    "np": "import numpy as np",
    "pd": "import pandas as pd",
    "fl": "import fishlib as fl",
    "plt": "import matplotlib.pyplot as plt",
    "math": "import math",
    "brentq": "from scipy.optimize import brentq",
}
SHORT_NAMES = {"numpy": "np", "pandas": "pd", "fishlib": "fl"}
FROM_NUMPY = "exp log log10 sqrt mean median std array linspace arange allclose where isnan cumsum"
# What other languages, R above all, and spreadsheets call things.
FUNCTIONS = {name: f"np.{name}(...)" for name in FROM_NUMPY.split()} | {
    "ln": "np.log(...), the natural logarithm",
    "average": "np.mean(...)",
    "sd": "np.std(..., ddof=1)",
    "c": "a list in square brackets, [1, 2, 3], or pd.Series([1, 2, 3]) for arithmetic",
    "length": "len(...)",
    "seq": "range(first, last + 1)",
    "rep": "[value] * times",
    "rev": "reversed(...)",
    "nrow": "len(table)",
    "ncol": "len(table.columns)",
    "dim": "table.shape",
    "head": "table.head()",
    "tail": "table.tail()",
    "rowsums": 'table.sum(axis="columns")',
    "colsums": "table.sum()",
    "rowmeans": 'table.mean(axis="columns")',
    "colmeans": "table.mean()",
    "ifelse": "np.where(test, yes, no)",
    "paste": 'an f-string, such as f"age {age}"',
    "cat": "print(...)",
    "library": "import, as in: import numpy as np",
    "series": "pd.Series(...)",
    "dataframe": "pd.DataFrame(...)",
    "plot": "fl.plot.lines(...)",
}
CONSTANTS = {
    **dict.fromkeys(["TRUE", "true"], "True"),
    **dict.fromkeys(["FALSE", "false"], "False"),
    **dict.fromkeys(["NULL", "null", "none"], "None"),
    **dict.fromkeys(["NA", "NaN", "nan"], "np.nan"),
    **dict.fromkeys(["Inf", "inf"], "np.inf"),
    "pi": "np.pi",
}


def unknown_name(slip: Slip) -> str | None:
    if type(slip.error) is not NameError or not (name := slip.error.name):
        return None
    if sure := _foreign(slip, name) or _not_made_yet(slip, name) or _needs_quotes(slip, name):
        return sure
    unrun = unrun_cell(name, slip.history)
    if unrun and unrun.side == "above":
        return _skipped(name, unrun)
    return (
        _from_library(slip, name)
        or _part_of_an_argument(slip, name)
        or _inside_a_function(slip, name)
        or _misspelt(slip, name)
        or (_skipped(name, unrun) if unrun else None)
        or _no_guess(slip, name)
    )


def _no_guess(slip: Slip, name: str) -> str:
    words = f"Nothing is called {name} yet. Give it a value first, or run the cell that does."
    if _is_called(slip) and len(name) > 1:
        return (
            f"There is no function {name} here yet. Each notebook has its own names: if you met it "
            "in another, copy its def into this one, and run it."
        )
    if slip.function and (given := [x.arg for x in slip.function.args.args]):
        words = (
            f"Nothing is called {name} yet. {slip.function.name} is handed {listed(given)}: if "
            f"you mean something else, give {name} a value first."
        )
    if len(name) == 1 and (other := name.swapcase()) in slip.names:
        return f"{words} Capitals matter: {other} is another name, for {kind(type(slip.names[other]))}."
    return f'{words} If it is text, put it in quotes: "{name}".' if _is_text(slip, name) else words


def _is_text(slip: Slip, name: str) -> bool:
    """Whether the notebook has it in quotes, or it is a label of what it picks from, or a name."""
    match slip.parent:
        case ast.Subscript(owner, key) if key is slip.node:
            picked_from = slip.value(owner)
            if type(picked_from) in (dict, *TABLES) and name in picked_from:
                return True
        case ast.Assign() if name.istitle() and len(name) > 2:
            return True
        case ast.Assign() | ast.BinOp() | ast.Attribute() | ast.Subscript():
            return False
    return not _is_called(slip) and any(f'"{name}"' in run.source for run in slip.history.runs)


def _is_called(slip: Slip) -> bool:
    return isinstance(slip.parent, ast.Call) and slip.parent.func is slip.node


def _foreign(slip: Slip, name: str) -> str | None:
    match slip.parent:
        case ast.Compare(left, [ast.Lt()]) if left is slip.node and "<-" in slip.text(slip.parent):
            return f"<- is R's. Python gives a name its value with an = sign: {name} = ..."
        case ast.BinOp(left, ast.Pow() | ast.BitXor()) if left is slip.node and name == "e":
            return "For e to the power of x, write np.exp(x)."
        case ast.Attribute(_, ending) if (name, ending) in [("data", "frame"), ("read", "csv")]:
            return f"That is R's. Here it is pd.{'DataFrame' if name == 'data' else 'read_csv'}."
    if name in CONSTANTS:
        return f"Python writes this as {CONSTANTS[name]}."
    if name.lower() in FUNCTIONS and _is_called(slip) and name.lower() not in slip.names:
        return f"Python has no {name} of its own. Use {FUNCTIONS[name.lower()]}."
    return None


def _not_made_yet(slip: Slip, name: str) -> str | None:
    """The line that makes it comes later in this cell, or is in a cell that failed."""
    match slip.parent:
        case ast.Compare(left, [ast.Eq()]) if (
            left is slip.node and type(slip.around[1]) is ast.Expr
        ):
            return f"== compares two things. To give {name} a value, use a single = sign."
    statement = next((x for x in slip.around if isinstance(x, ast.stmt)), None)
    for maker in [] if slip.function else makers(name, slip.tree):
        if maker is statement:  # in catch = catch.loc[1979], a start of 0 would be no remedy
            return _needs_a_start(name) if isinstance(slip.parent, ast.BinOp) else None
        if statement and maker.lineno > statement.lineno:
            return (
                f"{name} is used before it is made. Give it a value above this line: it first gets "
                f"one in line {maker.lineno}."
            )
        return f"Line {maker.lineno} would make {name}, but its if or its loop never ran it."
    if isinstance(statement, ast.AugAssign) and statement.target is slip.node:
        return _needs_a_start(name)
    for run in reversed(slip.history.runs[:-1]):
        if run.failed and run.source.strip() != slip.source.strip():
            made = next(makers(name, parsed(run.source)), None)
            if made or re.search(rf"^(def {name}\b|{name} *=)", run.source, re.MULTILINE):
                return (
                    f"{name} is made in cell [{run.number}], but that cell stopped with an error. "
                    "Mend it, and run it again."
                )
    return None


def _needs_a_start(name: str) -> str:
    return (
        f"This line needs the old value of {name}, and there is none yet. Give it a starting value "
        "first, before any loop, or run the cell that does."
    )


def _needs_quotes(slip: Slip, name: str) -> str | None:
    is_axis = isinstance(slip.parent, ast.keyword) and slip.parent.arg == "axis"
    is_stock = isinstance(slip.parent, ast.Call) and name in stock_names()
    if is_axis or is_stock or _is_a_choice(slip, name):
        return f'That is meant as text, so it needs quotes: "{name}".'
    return None


def _is_a_choice(slip: Slip, name: str) -> bool:
    """Whether the summary of the function that it is given to has this word in quotes."""
    call = next((x for x in slip.around[:2] if isinstance(x, ast.Call)), None)
    function = slip.value(call.func) if call else None
    summary = (function.__doc__ or "").partition(">>>")[0] if type(function) is FunctionType else ""
    return f'"{name}"' in summary


def _skipped(name: str, cell: Unrun) -> str:
    under = f', under "{cell.heading}"' if cell.heading else ""
    # A chapter never needs a later cell, and a later exercise has only dots to give.
    if cell.side == "below" or (not cell.side and cell.line.endswith("= ...")):
        return (
            f"Nothing is called {name} yet. Give it a value of your own, above this line. The "
            f"notebook does not make {name} until further down{under}."
        )
    if cell.heading == "The answer":
        under += ", which may be folded away"
    return (
        f"{name} is made in a cell that has not been run since the kernel started{under}. Its "
        f"line is: {cell.line}\nRun it, or choose Run All Above Selected Cell in the Run menu."
    )


def _from_library(slip: Slip, name: str) -> str | None:
    if name in IMPORTS:
        return f"{name} has not been imported. Run this first: {IMPORTS[name]}"
    if SHORT_NAMES.get(name) in slip.names:
        return f"Here {name} goes by its short name. Write {SHORT_NAMES[name]} in its place."
    if _is_called(slip) and name in sys.modules["fishlib"].__all__:
        return f"{name} is in fishlib. Write fl.{name}(...)."
    return None


def _part_of_an_argument(slip: Slip, name: str) -> str | None:
    """As last_quota for seen.last_quota."""
    for argument in slip.function.args.args if slip.function else []:
        if slip.value(ast.Attribute(ast.Name(argument.arg), name)) is not UNKNOWN:
            return f"{name} belongs to {argument.arg}. Write {argument.arg}.{name}"
    return None


def _inside_a_function(slip: Slip, name: str) -> str | None:
    if slip.function or nearest(name, slip.names):
        return None
    # Only a function that was just written: older ones are full of common names.
    for run in reversed(slip.history.runs[-2:]):
        for function in parsed(run.source).body:
            if isinstance(function, ast.FunctionDef) and (
                any(makers(name, function)) or name in [x.arg for x in function.args.args]
            ):
                return (
                    f"{name} exists only inside the function {function.name}. To use a value "
                    f"outside, return it and keep the result: result = {function.name}(...)"
                )
    return None


def _misspelt(slip: Slip, name: str) -> str | None:
    if isinstance(slip.parent, ast.Attribute) and f"{name}_{slip.parent.attr}" in slip.names:
        return f"Did you mean {name}_{slip.parent.attr}? A name has no dots in it."
    if len(name) == 1:  # F and f, or N and n, are often different things here
        return None
    arguments = [x.arg for x in slip.function.args.args] if slip.function else []
    builtins = ["print", "range", "len", "sum", "min", "max", "round", "abs", "reversed", "list"]
    own = [x for x in slip.history.variables if x not in ("In", "Out", "exit", "quit")]
    local = list(slip.frame.f_locals) if slip.frame and slip.function else []
    if meant := nearest(name, [*arguments, *local, *own, *builtins]):
        capitals = " Capital letters matter." if meant.lower() == name.lower() else ""
        return f"Nothing is called {name}. Did you mean {meant}?{capitals}"
    if len(name) == 2 and name.isupper() and all(letter in slip.names for letter in name):
        return f"To multiply, write the star: {name[0]} * {name[1]}"
    return None


def unset_in_function(slip: Slip) -> str | None:
    if not slip.is_a(UnboundLocalError) or not isinstance(slip.node, ast.Name):
        return None
    name = slip.node.id
    return (
        f"The function sets its own {name}, which has no value yet at this point. Give it a "
        "starting value inside the function, before any loop, or pass it in as an argument."
    )


def failed_import(slip: Slip) -> str | None:
    if isinstance(slip.error, ModuleNotFoundError) and not slip.below:
        name = slip.error.name or ""
        if name in IMPORTS:
            return f"{name} is only its short name. Write: {IMPORTS[name]}"
        if meant := nearest(name, [*SHORT_NAMES, "scipy", "scipy.optimize", "matplotlib", "math"]):
            return f"Did you mean {meant}? It must be spelt just so, in small letters."
    found = re.match(r"cannot import name '(\w+)' from '([\w.]+)'", slip.message)
    if found and (meant := nearest(found[1], vars(sys.modules[found[2]]))):
        return f"Did you mean {meant}?"
    if found and found[1] in IMPORTS:
        return f"Write: {IMPORTS[found[1]]}"
    return None


def missing_file(slip: Slip) -> str | None:
    if not slip.is_a(FileNotFoundError):
        return None
    return (
        "Python looks for a file in the notebook's own folder, unless given a whole path. Put the "
        "file there, and check its name and its ending."
    )


EXPLAINERS = [unknown_name, unset_in_function, failed_import, missing_file]
