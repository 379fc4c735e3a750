"""Lines that Python cannot read."""

import keyword
import re
import unicodedata
from typing import Any

from .commas import NUMBER_WITH_COMMA, one_number
from .history import parsed
from .slip import Slip
from .values import nearest

TEXT_OR_COMMENT = re.compile(r'"[^"\n]*"|\'[^\'\n]*\'|#.*')
CLOSES = {"(": ")", "[": "]", "{": "}"}
BLOCKS = ("for", "if", "elif", "else", "while", "def")
UNIT = "(?:kg|t|tonnes?|tons?|thousand|million|fish|years?|cm)"
PROSE = (
    "This reads like a sentence, and Python takes it for code. Put text inside quotes, start a "
    "remark with #, or write in a Markdown cell."
)
PASTED = {
    "“”„‘’´`": 'is not a quote that Python knows. Type straight ones: "like this".',
    "−–—‐‑": "only looks like a minus sign. Delete it, and type - on the keyboard.",
    "×·⋅∙∗": "is not Python's sign for multiplying. Type * in its place.",
    "÷": "is not Python's sign for dividing. Type / in its place.",
    "²³": "cannot be read. Write a power with two stars, as in x**2.",
    "≤≥≠": "cannot be read. Type <=, >= or != in its place.",
    "…": "is a gap to be filled. Put your answer in its place.",
}

# What to say if Python's message has these words. They settle the cause by themselves.
BY_MESSAGE = {
    "unicodeescape": "Inside quotes, a backslash has a special meaning. Write the path with / instead.",
    "unexpected indent": "This line starts further right than the one before it. Remove the extra "
    "spaces: a line is indented only under a line that ends with a colon.",
    "unindent does not match": "This line does not line up with any line above it. Indent by 4 "
    "spaces for each for, if or def that it belongs to.",
    "inconsistent use of tabs": "Tabs and spaces are mixed. Delete the indent, and type it again.",
    "expected an indented block": "The lines that belong to a for, if or def must start 4 spaces "
    "further right than it does, and there must be at least one. Indent them with the Tab key.",
    "'return' outside function": "return belongs inside a function. Indent it under the def, in "
    "the same cell. Outside a function, write just the value.",
    "positional argument follows keyword": "After an argument with a name, each one needs a name. "
    "Put those without names first.",
    "keyword argument repeated": "That argument is given twice. Remove one of them.",
    "default argument follows": "In a def, put the arguments with an = after those without.",
    "without a default follows": "In a def, put the arguments with an = after those without.",
    "leading zeros": "A whole number cannot start with 0. Write 2 for 02, and put no comma or space "
    "inside a number.",
    "line continuation character": "To divide, use / and not a backslash.",
    "f-string: expecting '}'": "Each { in the text needs a } to close it.",
    "f-string: single '}'": "Each } in the text needs a { before it.",
}

# What to say if the line, less its texts and comment, fits the pattern. \1 is the part in brackets.
BY_PATTERN = {
    r"(\w+)\$(\w+)": r"$ is R's. Python uses a dot: \1.\2",
    r"\bfunction\s*\(": "That is R's way. In Python, write def name(x): and indent the lines under it.",
    r"^\s*for\s*\(\s*(\w+) in\b": r"A loop has no brackets around it, as in: for \1 in range(3, 14):",
    r"^\s*(if|for|while|def|else)\b.*\{\s*$": "Python has no { } around a block. End the line with "
    "a colon, and indent the lines under it.",
    r"^\s*(//|/\*|--)": "A remark starts with # in Python.",
    r"^\s*(?:if|elif|for|while)\b.*\b(then|do)\s*:?$": r"Python has no word \1. End with a colon.",
    r"^\s*(pip|conda) install": r"In a notebook, write %\1 install, in a cell of its own.",
    r"\bna\.rm\b": "na.rm is R's. Leave it out: pandas skips missing values by itself.",
    r"[(,]\s*([A-Za-z]\w*)\.(\w+)\s*=(?!=)": r"An argument's name has no dots. Is it \1_\2?",
    r"\{[^}]*(\"\"|\d)\s*=(?!=)": 'Inside { }, a colon joins a label to its value: {"low": 0.1}',
    r"[(\[][^)\]]*;": "Inside brackets, things are parted by commas and not by semicolons.",
    r"%in%": "%in% is R's. In Python, write: age in ages",
    r"&&|\|\|": "Python writes these as the words and, or. Between Series, use a single & or |.",
    r"!(?!=)\s*\w": "Python writes ! as the word not.",
    r"^\s*else\s+if\b": "Python writes else if as one word: elif",
    r"^\s*else\s+[^:\s]": "else takes no condition. Write else: alone, or use elif.",
    r"=([<>])": r"The = comes second: write \1=",
    r"<>|=!|~=": "For 'is not equal to', write !=",
    r"\*\s+\*": "For a power, write the two stars together: **",
    r"\w\+\+\s*$": "To add one, write: x = x + 1",
    r"^\s*print\s+[^\s(=]": "print needs round brackets around what it prints: print(...)",
    r"^\s*(?:if|elif|while)\b[^(]*[^=!<>]=(?!=)": "One = gives a name a value. To compare, use ==",
    r"^\s*for\s+(\w+)\s*=": r"A loop uses the word in, as in: for \1 in range(3, 14):",
    r"\brange\(\s*(\w+)\s*:\s*(\w+)\s*\)": r"range takes a comma, and stops before its end: "
    r"range(\1, \2) leaves out \2, and range(\1, \2 + 1) includes it.",
    r"\.(sum|mean|max|min)\(\s*(\w+)\s*:\s*(\w+)\s*\)": r"Pick first, and leave the round "
    r"brackets empty: .loc[\2:\3].\1()",
    r"(?:\bin|=)\s*\[\s*(\d+)\s*:\s*(\d+)\s*\]": r"[\1:\2] only picks from a name that stands "
    r"before it. To count from \1 to \2, write range(\1, \2 + 1).",
    r"[{,]\s*(?:age|year) +(\d+)\s*:": r"Write the label as the number alone: \1",
    r"(?:\bin|=)\s*(?:range|c)?\(?\s*([\w.]+)\s*:\s*([\w.]+)": r"\1:\2 works only inside square "
    r"brackets. To count from \1 to \2, write range(\1, \2 + 1). For a pair, write (\1, \2).",
    r"\.(i?loc)\s*\([^)]*:": r".\1 takes square brackets: .\1[...]",
    r"\(\s*(\d+)\s*:\s*(\d+)\s*\)": r"\1:\2 works only inside square brackets. To count from \1 "
    r"to \2, write range(\1, \2 + 1).",
    r"\[\s*,": "To take every row, put a colon before the comma, as in catch.loc[:, 5].",
    r",\s*,": "There are two commas with nothing between them. Remove one.",
    r"^\s*def\s+(\w+)\s*:": r"A def needs round brackets for its arguments: def \1(x):",
    r"^\s*def\s+\w+\s+\w+": "A function's name is one word, with its arguments in round brackets. "
    "Join words with _.",
    r"^\s*def\s+\w+\(([^)]*,)?\s*[\d.]+\s*[,)]": "A def lists names, not values. Give the values "
    "when you call the function.",
    r"(?:^|[=(,])\s*\.([A-Za-z]\w*)": r"Nothing stands before the dot. Put the name of the thing "
    r"there, as in name.\1",
    r"[=(]\s*\[[^][{}]+:[^][{}]+,[^][{}]+:[^][{}]+\]": "A dictionary needs curly brackets: {3: 1.4, 4: 1.9}",
    r"[<>]=? *[\d_.]+\.(mean|sum|any|all)\(": r"Put round brackets about the whole comparison, "
    r"and .\1() after them: (a < b).\1()",
    r"\.yield\b": "Python keeps the word yield for its own use, so fishlib has .yields",
    r"^\s*(lambda|yield|class|in|from|is|as|return|global|pass|del)\s*=[^=]": r"Python keeps the "
    r"word \1 for its own use. Choose another name, such as my_\1.",
    r"^\s*(\d+[A-Za-z_]\w*)\s*=[^=]": "A name cannot start with a digit. Put a letter first.",
    r"^\s*(?!(?:return|for|if)\b)([A-Za-z_]\w*)(?: +|-)(\w+)\s*=[^=]": (
        r"A name is one word. Join its parts with _: \1_\2"
    ),
    r"(?<![\w.])([\d.]+)\s*%\s*(?:$|[),*])": r"Python has no per cent sign. Write a share: \1 / 100",
    r"(?<![\w.])(\d{1,3}) (\d{3})\b": r"A number has no spaces in it. Write \1\2 or \1_\2.",
    r"(?<!\bfor)(?<!\bif)(?<!\breturn)(?<=[\w)]) +x +(?!in\b)[\w(]": "To multiply, use * and not x.",
    rf"=\s*[\d.]+ *{UNIT}\s*$|(?<![\w.])\d[\d._]* +{UNIT}\s*(?:$|[-+*/,)\]}}])": r"Leave out the "
    r"unit, and write the number alone. A remark can follow a # sign.",
    r"(?<![\w.])(\d+(?:\.\d+)?)(?![eE][-+]?\d|_\d)([A-Za-z]\w*)": (
        r"To multiply, write the star: \1 * \2"
    ),
    r"\b([A-Za-z_]\w*)\.(\d+)\b": r"A number cannot follow a dot. Use square brackets: \1[\2]",
    r"(?<![=!<>])=\s*$": "Nothing follows the = sign. Put the value on the same line.",
    r"([-+*/])\s*$": r"The line ends with \1. Finish it, or put round brackets around the whole "
    "expression, which may then run over several lines.",
}


def faulty_line(slip: Slip) -> str:
    error: Any = slip.error
    lines = slip.source_of(error.filename or "").split("\n")
    if error.lineno and error.lineno < len(lines):
        return lines[error.lineno - 1]
    return (error.text or "").rstrip("\n").split("\n")[-1]


def explain(slip: Slip) -> str | None:
    if slip.steps:  # it came from a file that the cell read, and not from the cell
        return None
    line = faulty_line(slip)
    code = TEXT_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else '""', line).rstrip()
    return (
        _pasted(slip, code)
        or _comma(slip, code)
        or next((words for said, words in BY_MESSAGE.items() if slip.says(said)), None)
        or _quotes(slip, code)
        or _brackets(slip, code)
        or _lacks_only_its_colon(code)
        or _misspelt_keyword(code)
        or _by_pattern(code)
        or _colon(slip, code)
        or _equals(slip)
        or _side_by_side(slip, code)
    )


def _pasted(slip: Slip, code: str) -> str | None:
    if slip.says("non-printable character"):
        return "An invisible character was pasted in at the mark. Type the line again by hand."
    if not slip.says("invalid character", "invalid syntax", "unterminated string", "decimal"):
        return None
    for letter in code:
        for letters, words in PASTED.items():
            if letter in letters:
                return f"The {letter} {words}"
        if slip.says(f"invalid character '{letter}'"):
            name = unicodedata.name(letter, "sign").lower()
            return f"Python cannot read the {letter} ({name}). Delete it, or type a plain sign."
    return None


def _comma(slip: Slip, code: str) -> str | None:
    is_after_name = slip.says("positional argument follows keyword")
    for found in NUMBER_WITH_COMMA.finditer(code):
        if slip.says("leading zeros") and re.search(r",0+[1-9]", found[0]):
            return one_number(found[0])
        is_named = "=" in code[: found.start()].rpartition("(")[2]
        if is_after_name and is_named and re.search(r"^0,|,\d{3}\b", found[0]):
            return one_number(found[0])
    if is_after_name and (pair := re.search(r"(\w+) *= *(\d+), *(\d+) *[,)]", code)):
        return f"A pair needs its own brackets: {pair[1]}=({pair[2]}, {pair[3]})"
    return None


def _quotes(slip: Slip, code: str) -> str | None:
    if slip.says("unterminated triple-quoted"):
        return 'Text that opens with """ must close with """ too.'
    if not slip.says("unterminated string", "unterminated f-string"):
        return None
    if _is_prose(code):
        return PROSE
    if re.search(r"'[^'\"]*[A-Za-z]'[a-z]", faulty_line(slip)):
        return 'An apostrophe ends text that is in single quotes. Use double ones: "the stock\'s"'
    if re.search(r"""=\s*(["'][\d._]+|[\d._]+["'])$""", code):
        return "One quote is left beside the number. A number needs none, so delete it."
    return (
        "A quote is opened and not closed. Text needs the same kind of quote at both ends, on one "
        'line. For several lines, put """ at each end.'
    )


def _brackets(slip: Slip, code: str) -> str | None:
    if found := re.match(r"'(.)' was never closed", slip.message):
        opening = found[1]
        return f"The {opening} at the mark is never closed. Add a {CLOSES[opening]} where it ends."
    if found := re.search(r"'(.)' does not match opening parenthesis '(.)'", slip.message):
        closing, opening = found.groups()
        return (
            f"A {opening} is closed by a {closing}. It needs a {CLOSES[opening]}: see whether one "
            "is missing, or is of the wrong kind."
        )
    if (found := re.match(r"unmatched '(.)'", slip.message)) and code:
        return f"This {found[1]} closes nothing. Remove it, or add the bracket that should open it."
    return None


def _lacks_only_its_colon(code: str) -> str | None:
    if parsed(f"{code.strip()}:\n    pass").body:
        return f"A line that starts with {code.split()[0]} must end with a colon (:)."
    return None


def _misspelt_keyword(code: str) -> str | None:
    found = re.match(r"\s*([A-Za-z]+)( +[\w(]|:$)", code)
    if not found or keyword.iskeyword(found[1]) or _is_prose(code):
        return None
    words = BLOCKS if code.endswith(":") else ("return", "import", "from")
    if meant := nearest(found[1], words):
        return f"Python's word is {meant}, spelt just so and in small letters."
    if re.fullmatch(r"\s*(function|define|func) \w+\(.*\):?", code):
        return "A function starts with the word def, as in: def name(x):"
    return None


def _by_pattern(code: str) -> str | None:
    if _is_prose(code):
        return PROSE
    for pattern, words in BY_PATTERN.items():
        if found := re.search(pattern, code):
            return found.expand(words)
    return None


def _colon(slip: Slip, code: str) -> str | None:
    word = re.match(r"\s*(\w*)", code)[1]  # type: ignore[index]
    if word == "for" and not re.search(r"\bin\b", code):
        return "A loop needs the word in, as in: for age in range(3, 14):"
    if word in BLOCKS and not code.endswith(":") and slip.says("expected ':'"):
        return f"A line that starts with {word} must end with a colon (:)."
    if word in ("else", "elif") and re.fullmatch(r"\s*else\s*:", code):
        return "else must line up with its if, and only indented lines may come between them."
    if word not in BLOCKS and re.fullmatch(r"\s*\w+\([\w, ]*\):", code):
        return "To define a function, start the line with def. To call one, leave out the colon."
    return None


def _equals(slip: Slip) -> str | None:
    if slip.says("cannot assign to function call"):
        return (
            "Round brackets call a function, and a call cannot be given a value. To fill a cell of "
            "a table, use square ones: n.loc[year, age] = ... To define a function, use def."
        )
    if slip.says("cannot contain assignment"):
        return "Inside a call, only an argument's name, with no quotes, can stand before an = sign."
    if slip.says("cannot assign to"):
        return (
            "Only a name can stand to the left of =, with no quotes or arithmetic. The value goes "
            "on the right, as in Z = F + M. To compare two things, use =="
        )
    if slip.says("Maybe you meant '=='"):
        return "One = gives a name a value. To compare, use == and, inside { }, use a colon."
    return None


def _side_by_side(slip: Slip, code: str) -> str | None:
    """Two values with nothing between them."""
    words, at = "|".join(keyword.kwlist), getattr(slip.error, "offset", None) or 1
    before = faulty_line(slip)[: at - 1].rstrip()
    marked = re.sub(rf"\b({words})\b", "+", code)
    if slip.says("forgot a comma"):
        return (
            "Two things stand side by side near the mark. Put a comma between them, or a sign such "
            "as * if they are to be multiplied. If neither fits, a bracket may close too late."
        )
    if re.fullmatch(r"\s*\w+\s*=\s*[^\W\d]{2,}( +[^\W\d]{2,})+", marked):
        return (
            "If these words are text, put quotes around them. Two names need a sign between them."
        )
    if re.search(r"[\w)\]] +\w|[)\]]\w", marked) and re.search(r"[\w)\]]$", before):
        return "Two things stand side by side at the mark. Is a sign such as * or = missing?"
    return None


def _is_prose(code: str) -> bool:
    words = re.match(r"\s*(?:\w+ *= *)?((?:[A-Za-z][A-Za-z']*,? +){3}[A-Za-z']+)", code)
    if not words or code.endswith(":") or " x " in code:
        return False
    return words[1].split()[0] not in [*keyword.kwlist, "pip", "conda"]
