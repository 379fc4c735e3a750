"""Other people's Markdown and HTML, made safe to put on a page."""

import re
from html import escape

import mistune
import nh3
from latex2mathml.converter import convert

HARMLESS_TAG = re.compile(r"</?(sub|sup|br|i|em|strong|u)\s*/?>", re.IGNORECASE)
MATH = "math mi mn mo ms mtext mrow msub msup msubsup mfrac msqrt mroot mover munder"
MATH += " munderover mtable mtr mtd mspace mstyle mpadded mmultiscripts mprescripts"
CLEANER = nh3.Cleaner(
    tags=nh3.ALLOWED_TAGS | set(MATH.split()),
    attributes={
        "*": {"colspan", "rowspan", "display", "accent", "stretchy", "alt"},
        "img": {"src"},
        "a": {"href"},
    },
    url_schemes={"http", "https", "data"},
    attribute_filter=lambda _, name, value: (
        None if name == "href" and not value.startswith("http") else value
    ),
)


def _formula(latex: str, display: str) -> str:
    try:
        return str(convert(latex, display=display))
    except Exception:  # the converter has no error class of its own
        return f"<code>{escape(latex)}</code>"


class _Renderer(mistune.HTMLRenderer):
    def inline_html(self, html: str) -> str:
        """Markdown has no other way to write a subscript. Other tags show as typed."""
        return html if HARMLESS_TAG.fullmatch(html) else escape(html)

    def inline_math(self, text: str) -> str:
        return _formula(text, "inline")

    def block_math(self, text: str) -> str:
        return _formula(text, "block")


class _LatexRenderer(_Renderer):
    def inline_math(self, text: str) -> str:
        return rf"\({escape(text)}\)"

    def block_math(self, text: str) -> str:
        """Canvas does not look for the usual square brackets."""
        return rf"<p>\(\displaystyle {escape(text)}\)</p>"


def prose(markdown: str, latex: bool = False) -> str:
    """Markdown as HTML. Tags typed in it show as typed, and formulas need no network.

    With `latex`, the formulas are left for the MathJax of a learning platform to draw.
    """
    markdown = re.sub(
        r"\$\$(.+?)\$\$", lambda m: f"\n\n$$\n{m[1].strip()}\n$$\n\n", markdown, flags=re.S
    )
    renderer = (_LatexRenderer if latex else _Renderer)(escape=True)
    render = mistune.create_markdown(renderer=renderer, plugins=["table", "math"])
    return CLEANER.clean(str(render(markdown)))
