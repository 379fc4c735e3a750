"""Each slip in slips.txt gets its own line, the error and the right advice, in a dozen lines."""

from pathlib import Path

import pandas as pd
import pytest

from .student import CHAPTER, read_stories, shown

STORIES = read_stories(Path(__file__).with_name("slips.txt"))
NEWER_PANDAS = "[pandas 3] "


@pytest.fixture(scope="module")
def errors(tmp_path_factory):
    return shown([(CHAPTER, [cells for cells, _ in STORIES])], tmp_path_factory.mktemp("slips"))[0]


@pytest.mark.parametrize("k", range(len(STORIES)))
def test_a_slip_is_explained(errors, k):
    (cells, words), lines = STORIES[k], errors[k].split("\n")
    if words.startswith(NEWER_PANDAS) and pd.__version__ < "3":
        assert errors[k] == ""
        return
    assert len(lines) <= 12
    assert max(map(len, lines)) <= 93
    assert lines[0].startswith("In line ")
    assert lines[1].strip() in "\n".join([CHAPTER, *cells])
    if words == "nothing":
        assert "Error" in lines[-2].partition(":")[0]
    else:
        assert words.removeprefix(NEWER_PANDAS) in " ".join(errors[k].split())
    assert "%tb" in lines[-1] or "InputError" in errors[k]
