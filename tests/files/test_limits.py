"""Whatever the file, the outcome is a table or an InputError, and it comes cheaply."""

import contextlib
import io
import tracemalloc
import zipfile

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import fishlib as fl
from fishlib._checks.notes import hushed
from tests.files.test_labelled import FORMS
from tests.files.test_lowestoft import FLEETS, lowestoft

SOUND = [*FORMS.values(), FLEETS, "Index\n1\ntable.txt\n**\nb.dat"]
SOUND += [lowestoft(k, "1 2 3\n4 5 6") for k in (1, 2, 3, 5)]
PIECES = [*',;\t\n "#+-.e\0²', "", "NA", "year", "age", "0", "-1", "1e999", "9" * 5000, "1,234"]
EDITS = st.lists(
    st.tuples(st.integers(0, 999), st.integers(0, 9), st.sampled_from(PIECES)), max_size=5
)
MANY = settings(max_examples=300, suppress_health_check=[HealthCheck.function_scoped_fixture])


def mangled(content, edits):
    data = content if isinstance(content, bytes) else content.encode()
    for where, cut, piece in edits:
        where %= len(data) + 1
        data = data[:where] + piece.encode() + data[where + cut :]
    return data


@hushed()
def read_every_way(path):
    with contextlib.suppress(fl.InputError):
        assert len(fl.read_columns(path).columns)
    with contextlib.suppress(fl.InputError):
        table = fl.read_table(path)
        assert not ((table < 0) | (table == float("inf"))).any(axis=None)
    with contextlib.suppress(fl.InputError):
        assert fl.read_surveys(path)
    with contextlib.suppress(fl.InputError):
        assert isinstance(fl.read_stock(path, m=0.2).review(), tuple)


@MANY
@given(st.sampled_from(SOUND), EDITS)
def test_mangled_text(file, content, edits):
    read_every_way(file(mangled(content, edits)))


@settings(MANY, max_examples=30)
@given(EDITS)
def test_mangled_workbook(file, edits):
    pd.DataFrame([[1.5, 2]], [1990], [1, 2]).to_excel(sound := io.BytesIO())
    with zipfile.ZipFile(sound) as old, zipfile.ZipFile(path := file("", "a.xlsx"), "w") as new:
        for name in old.namelist():
            new.writestr(name, mangled(old.read(name), edits if "sheet1" in name else []))
    read_every_way(path)


def bomb():
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/worksheets/sheet1.xml", bytes(50_000_000))
    return data.getvalue()


@pytest.mark.parametrize(
    "make",
    [
        lambda: "1," * 10_000_001,
        lambda: "year,1\n" + "".join(f"{year},1\n" for year in range(1500, 2001)),
        lambda: "year,age,n\n1990,1,5\n1990,900000000,5",
        lambda: lowestoft(3, "1", years="1 2000000000"),
        lambda: FLEETS.replace("1 2 #", "1 2000000000 #"),
        bomb,
    ],
)
def test_past_the_limits_nothing_large_is_allocated(file, make):
    path = file(make())
    with pytest.raises(fl.InputError):
        fl.read_stock(path, m=0.2)  # so that imports are not counted
    tracemalloc.start()
    with pytest.raises(fl.InputError, match="up to 20 MB, 500 years and 200 ages"):
        fl.read_surveys(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 2e6
