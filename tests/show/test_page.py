"""The one builder of pages."""

import subprocess
import sys

from fishlib.show.page import element, grid, page, picture

TYPED = '<b>"Jo" & co'


def test_text_stays_text_in_every_piece():
    pieces = [element("p", TYPED), picture(TYPED, TYPED), grid([TYPED], [[TYPED]], "", [TYPED])]
    html = page(TYPED, pieces)
    assert "<b>" not in html and html.count("&lt;b&gt;&quot;Jo&quot; &amp; co") == 8


def test_a_page_without_a_figure_needs_no_matplotlib():
    code = "import sys; sys.modules['matplotlib'] = None; import fishlib.classroom.results.feedback_pages"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
