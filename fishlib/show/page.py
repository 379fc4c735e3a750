"""The one builder of pages: self-contained HTML that loads nothing and runs nothing.

Every function here escapes the text that it is given, so that other people's words stay words. Only
a `body` is taken as HTML: make it from these pieces, or from those of `prose`.
"""

from collections.abc import Iterable
from html import escape

from .._version import __version__

SIGNATURE = '<meta name="generator" content="fishlib">'
POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'"
RELEASE = f"fishlib {__version__}"
STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 52em; margin: 2em auto; padding: 0 1em }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em } h1, h2, h3 { break-after: avoid }
table { border-collapse: collapse; font-size: 0.85em; margin: 1em 0 }
th, td { border-bottom: 1px solid #ddd; padding: 0.2em 0.6em; text-align: left; vertical-align: top }
.output th, .output td { text-align: right } .output { overflow-x: auto }
img { max-width: 100% } img, tr, .output { break-inside: avoid }
pre, .as-typed { white-space: pre-wrap }
blockquote { border-left: 3px solid #ccc; margin: 1em 0; padding-left: 1em } .flag { color: #A04400 }
.asks { color: #555; font-style: italic } math[display=block] { margin: 0.8em 0 }
.small { font-size: 0.8em; color: #555 }
@page { margin: 18mm }
@media print { body { font-size: 11pt; margin: 0; max-width: none } .output table { font-size: 7.5pt } }
"""


def document(title: str, body: str, style: str, generator: str = "fishlib") -> str:
    """A whole page. A report may replace one whose generator is "fishlib", and no other."""
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        f'<meta name="generator" content="{escape(generator)}">\n'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">\n'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n"
        f"<body>{body}</body></html>\n"
    )


def page(title: str, body: Iterable[str]) -> str:
    """A page in the usual style, headed by its title."""
    return document(title, "\n".join([element("h1", title), *body]), STYLE)


def element(tag: str, text: object, css_class: str = "") -> str:
    """Text between a pair of tags.

    >>> element("p", "F < 0.3", "small")
    '<p class="small">F &lt; 0.3</p>'
    """
    return f"{_opening(tag, css_class)}{escape(str(text))}</{tag}>"


def _opening(tag: str, css_class: str) -> str:
    return f'<{tag} class="{escape(css_class)}">' if css_class else f"<{tag}>"


def picture(encoded: str, description: str, kind: str = "image/png") -> str:
    """A picture that is written into the page. `encoded` is its bytes in base 64."""
    return f'<img src="data:{escape(kind)};base64,{escape(encoded)}" alt="{escape(description)}">'


def grid(
    heading: Iterable[object],
    rows: Iterable[Iterable[object]],
    css_class: str = "",
    row_names: Iterable[object] | None = None,
) -> str:
    """A table of text. With `row_names`, each row has a heading too."""
    head = _cells("th", heading)
    lines = [_cells("td", row) for row in rows]
    if row_names is not None:
        head = element("td", "") + head
        lines = [element("th", name) + line for name, line in zip(row_names, lines, strict=True)]
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    opening = _opening("table", css_class)
    return f"{opening}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def _cells(tag: str, texts: Iterable[object]) -> str:
    return "".join(element(tag, text) for text in texts)
