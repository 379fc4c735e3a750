"""The mathematics that some prose uses, and that which it explains."""

import re

# Each symbol as LaTeX writes it, and the words that a paragraph with it must have to explain it.
SYMBOLS = {
    "sigma as a sum": (r"\\sum(?![a-z])", r"\bsigma\b|\badd"),
    "e to a power": (r"(?<![a-z])e\^|\\exp", r"is (a|the) number|2\.718"),
    "ln": (r"\\ln|\\log", r"logarithm"),
    "integral": (r"\\int(?![a-z])", r"integral"),
    "derivative": (r"\\frac\{d\w+\}\{d\w\}|\bd\w/d\w\b|\\partial", r"derivative|change in|slope"),
    "bar for a mean": (r"\\bar|\\overline", r"\bbar\b"),
    "hat for an estimate": (r"\\hat", r"\bhat\b"),
    "infinity": (r"\\infty", r"infinit|for ever|without end"),
}

# The course sets a word in italics or bold where it defines it, and that explains a term.
TERMS = {
    "logarithm": r"logarithm\w*",
    "lognormal": r"log-?normal\w*",
    "normal distribution": r"normal distribution|normally distributed",
    "CV": r"CVs?|coefficients? of variation",
    "standard deviation": r"standard deviations?",
    "standard error": r"standard errors?",
    "variance": r"variances?",
    "median": r"medians?",
    "percentile": r"percentiles?|quantiles?|quartiles?",
    "geometric mean": r"geometric means?",
    "autocorrelation": r"autocorrelat\w+",
    "correlation": r"correlat\w+",
    "residual": r"residuals?",
    "regression": r"regression",
    "least squares": r"least squares",
    "likelihood": r"likelihood",
    "confidence interval": r"confidence intervals?",
    "interpolation": r"interpolat\w+",
    "asymptote": r"asymptot\w+",
}

# Layout, letters and the signs of school arithmetic. Any other LaTeX command must be explained.
FAMILIAR = """
    frac tfrac dfrac text mathrm rm boxed quad qquad left right big bigl bigr Big Bigl Bigr begin end
    times cdot div approx le leq ge geq ne pm sqrt dots ldots cdots min max underbrace
    alpha beta gamma delta epsilon varepsilon lambda mu phi varphi rho sigma tau theta
"""


def used(prose: str) -> set[str]:
    formulas = " ".join(_formulas(prose))
    words = " ".join(re.sub(r"`[^`]*`", "", prose).split())
    found = {name for name, (symbol, _) in SYMBOLS.items() if re.search(symbol, formulas)}
    found |= {name for name, term in TERMS.items() if re.search(rf"\b({term})\b", words, re.I)}
    for command in re.findall(r"\\[a-zA-Z]+", formulas):
        known = any(re.match(symbol, command) for symbol, _ in SYMBOLS.values())
        if not known and command[1:] not in FAMILIAR.split():
            found.add(command)
    return found


def explained(prose: str) -> set[str]:
    """A command that is in neither table is explained where it stands alone, as in `$\\prod$`."""
    found = set(re.findall(r"(?<!\$)\$(\\[a-zA-Z]+)\$", prose))
    for paragraph in (" ".join(lines.split()) for lines in prose.split("\n\n")):
        formulas = " ".join(_formulas(paragraph))
        plain = re.sub(r"\\[a-zA-Z]+", "", paragraph)  # \bar must not pass for the word "bar"
        for name, (symbol, words) in SYMBOLS.items():
            if re.search(symbol, formulas) and re.search(words, plain, re.I):
                found.add(name)
        for _, stressed in re.findall(r"(\*+)(\w[^*]{0,40})\1", paragraph):
            found |= {n for n, term in TERMS.items() if re.search(rf"\b({term})\b", stressed, re.I)}
    return found


def _formulas(prose: str) -> list[str]:
    return re.findall(r"\$+([^$]+)\$+", prose)
