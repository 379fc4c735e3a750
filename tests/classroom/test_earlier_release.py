"""An earlier release's notebooks are judged by its numbers. Those typed here are from b127606.

tests/marked_by_release.py does the same on more stocks, with the release itself.
"""

import nbformat
import pytest

import fishlib as fl
from fishlib.command import main
from fishlib.course.earlier import EDITION, is_earlier
from fishlib.course.key import Paper, key_for
from fishlib.course.notebook_file import read_cells
from tests.classroom.classes import hand_out, page, sheet
from tests.course.students import hand_in, solution, undrawn

NAME = "2_advise_a_catch.ipynb"
TYPED = ("low_ssb, risk = ssb.quantile(0.05), ", "low_ssb, risk = 23_699, ")  # risk is computed
LIMIT = ("limit = run.ssb.min()", "limit = 0.8 * run.ssb.iloc[-1]")


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_todays_notebooks_say_so(number):
    assert not is_earlier(read_cells(key_for(number).notebook))


def test_a_number_typed_from_the_old_output_is_right_and_never_lost_in_silence(tmp_path):
    hand_out(folder := tmp_path / "class", ["old,N", "new,N"], 2, "--stock", "icelandic_haddock")
    notebook = undrawn(solution(2, TYPED, LIMIT))
    hand_in(folder, "new", notebook, NAME)
    for cell in notebook.cells:
        cell.metadata["tags"] = [x for x in cell.metadata.get("tags", []) if x != EDITION]
    nbformat.write(notebook, folder / "submissions" / "old.ipynb")
    main(["mark", str(folder)])
    old, new = sheet(folder).values()
    assert (old["total"], new["total"]) == ("68", "64")  # low_ssb is one of three things, for 12
    assert "earlier release" in old["status"] and "the handout is this release's" in old["flags"]
    assert "real risks are somewhat higher" in page(folder, "feedback/2/old.html")
    assert "saved checks say Right for risk" in new["flags"]


def test_a_rule_at_the_old_limit_of_risk_is_safe_only_by_the_old_numbers():
    key, stock = key_for(3), fl.load("icelandic_haddock")
    verdicts = {}
    for earlier in (True, False):
        given = key.code["given"](stock, earlier)

        def rule(seen, limit=given.limit):
            wanted = seen.catch_at(0.6909765625 * (seen.ssb / (2 * limit)).clip(0, 1))
            return fl.Quota(wanted.clip(max=0.7 * wanted + 0.3 * seen.last_quota))

        key.code["play"](given.start, given.world, quotas := [], rule)
        answers = key.values({"stock": stock, "my_yield": 52_551, "my_risk": 0.05})
        answers["my_rule"] = {"parts": {"noisy": [x.tolist() for x in quotas]}}
        verdicts[earlier] = key.mark(Paper(stock, answers, earlier=earlier), "aims")
    assert verdicts[True].points and "risk is 5.0%" in verdicts[True].message
    assert "Fish less" in verdicts[False].message
