"""What a student sees of a check, a hint or a solution, and that its advice can be followed."""

import json
import re

import nbformat
import pandas as pd
import pytest

import fishlib as fl
from fishlib.classroom.enrolling.own_version import notebook_for
from fishlib.course.assignment_stock import true_catch
from fishlib.course.earlier import saved_as_right
from fishlib.course.exercise import Exercise
from fishlib.course.key import key_for
from fishlib.course.notebook_file import Cell
from fishlib.course.report import shown
from fishlib.course.solutions import sign_of_a_class

CATCH = Exercise(right=1503.96, nudge="Find $Z$ **first**.", worked="It is `SECRET`.")
SETUP = """import fishlib as fl
from tests.course.test_feedback import CATCH
from fishlib.course.exercise_set import ExerciseSet
exercise = ExerciseSet.named({1: CATCH})
work = fl.Assignment(1, globals())
stock = work.stock("icelandic_cod")"""
CALLS = {
    "exercise[1].check(1504)": "Right.",
    "exercise[1].hint(1504)": "**Hint.",
    "exercise[1].solution(1504)": "**Solution.",
    "work.check('z_last')": "Not answered.",
    "work.hint('z_last')": "**Hint.",
    "work.solution('z_last')": "**Solution.",
    "work.score()": "Checked parts",
}


@pytest.mark.parametrize(
    "cell, times",
    [
        ("{}", 1),
        ("{}\nx = 1", 1),
        ("print({})", 1),
        ("display({})", 1),
        ("said = {}", 1),
        ("said = {}\nsaid", 1),
        ("{}\n1 / 0", 1),
        ("said = {}\n1 / 0", 1),
        ("if True:\n    {}", 1),
        ("def mine():\n    return {}\nmine()", 1),
        ("{0}\n{0}", 2),
        ("for k in range(3):\n    {}", 3),
        ("[{} for k in range(3)]", 3),
        ("exec({!r}, dict(globals()))", 0),  # as library code and tests call it
    ],
)
def test_a_remark_is_seen_once_wherever_it_is_asked_for(notebook_shell, cell, times):
    notebook_shell.run(SETUP)
    for call, words in CALLS.items():
        assert notebook_shell.run(cell.format(call)).count(words) == times, call
        assert notebook_shell.run("pass") == ""


def test_verdicts_keep_their_place_among_what_is_printed(notebook_shell):
    notebook_shell.run(SETUP)
    seen = notebook_shell.run("for x in (1, 1504):\n    exercise[1].check(x)\n    print('then')")
    assert re.findall("Not yet|Right|then", seen) == ["Not yet", "then", "Right", "then"]


@pytest.mark.parametrize(
    "typed, advice",
    [
        ("exercise", "exercise[1].hint()"),
        ("exercise[1]", "exercise[1].check(your_answer)"),
        ("list(exercise.values())", "exercise[1].hint()"),
        ("exercise[1].hint", "exercise[1].hint()"),
        ("print(exercise[1].solution)", "exercise[1].solution()"),
        ("exercise[1].check", "exercise[1].check(your_answer)"),
        ("exercise[1].check()", "between the brackets"),
        ("exercise[1].check[5]", "round brackets"),
        ("exercise[1](5)", "Put .check"),
        ("exercise[9]", "no exercise 9"),
        ("exercise['1']", "quotation marks"),
        ("exercise(1)", "square brackets"),
        ("exercise.check(5)", "Say which exercise"),
        ("work", 'work.check("assumptions")'),
        ("work.hint", 'work.hint("assumptions")'),
        ("work.report", "work.report()"),
        ("work.hint()", "in quotation marks"),
        ("work.check(stock.catch)", "in quotation marks"),
    ],
)
def test_a_slip_in_asking_gives_nothing_away_and_says_what_to_type(notebook_shell, typed, advice):
    notebook_shell.run(SETUP)
    seen = notebook_shell.run(typed)
    assert advice in seen and not re.search("SECRET|1503|Find", seen)


def test_the_exercises_are_still_a_dictionary():
    exercise = fl.exercises(3)
    assert isinstance(exercise, dict) and exercise == dict(exercise) and 99 not in exercise
    assert exercise.get(99) is None and not hasattr(exercise, "check")
    with pytest.raises(KeyError, match="^There is no exercise 99"):
        exercise[99]


def test_help_is_folded_under_a_wrong_answer_and_nowhere_else():
    wrong = CATCH.check(7)
    html = wrong._repr_html_()
    assert html.count("<details") == 2 and not re.search("<details[^>]* open", html)
    assert "<math" in html and "<strong>first" in html and "<code>SECRET" in html
    assert "SECRET" not in repr(wrong) + shown({"text/plain": repr(wrong), "text/html": html})
    assert "<details" not in CATCH.check(1504)._repr_html_() + CATCH.check(...)._repr_html_()


@pytest.mark.parametrize(
    "typed, right, remedy",
    [
        ("1503,96", 1503.96, "decimal point"),
        ("1,503", 1503, "Leave out"),
        ("1,503", 1.503, "decimal point"),
        ("0,324", 0.324, "decimal point"),
        ("1,503.96", 1503.96, "Leave out"),
        ("1.500,96", 1500.96, "decimal point"),
        ("39,000", 39_000, "Leave out"),
        ("1,250,000", 1_250_000, "Leave out"),
        ("-2,5", -2.5, "decimal point"),
    ],
)
def test_the_advice_on_a_comma_gives_the_right_answer(typed, right, remedy):
    exercise = Exercise(right=right, nudge="", worked="")
    for said in (exercise.check(eval(typed)), exercise.check(*eval(typed))):
        assert typed in said.message and remedy in said.message
        assert exercise.check(float(said.message.split()[-4])).verdict == "Right"


def test_text_and_a_method_without_brackets_are_named():
    assert "Quotation marks" in CATCH.check("1503,96").message
    assert "Round brackets" in CATCH.check(pd.Series([1503.96]).sum).message


def test_decimal_commas_in_a_list_are_named():
    said = Exercise(right=[0.1, 0.25], nudge="", worked="").check([0, 1, 0, 25])
    assert "0.25, not 0,25" in said.message


@pytest.fixture
def mine(tmp_path, monkeypatch):
    """The variables of someone who studies alone, and has begun assignment 1."""
    monkeypatch.chdir(tmp_path)
    names = {"pd": pd, "M": 0.2, "f_last": 0.5, "f_oldest": 0.5}
    names["work"] = fl.Assignment(1, names)
    names["stock"] = names["work"].stock(fl.load("icelandic_cod").between(1974, 1990))
    names["catch"] = true_catch(names["stock"])
    return names


@pytest.mark.parametrize("name", ["M", "f_last", "f_oldest"])
@pytest.mark.parametrize("part", ["assumptions", "z_last", "n_last"])
def test_a_decimal_comma_is_named_by_every_check_that_meets_it(mine, name, part):
    mine[name] = (0, 2)
    assert f"{name}: Python reads 0,2 as two numbers" in mine["work"].check(part).message


@pytest.mark.parametrize("form", [list, tuple, pd.Series])
@pytest.mark.parametrize("name, axis", [("M", 1), ("f_last", 1), ("f_oldest", 0)])
def test_numbers_without_labels_get_a_line_that_mends_them(mine, form, name, axis):
    labels = mine["catch"].axes[axis]
    mine[name] = form([0.3] * len(labels))
    said = mine["work"].check("assumptions")
    assert said.verdict == ("Not yet" if form is pd.Series else "Right")
    exec(said.message.split("run it: ")[1], mine)
    assert (mine[name] + 0.2).index.equals(labels)
    said = mine["work"].check("assumptions")
    assert said.verdict == "Right" and "Series" not in said.message


def test_a_function_with_no_return_is_told_so(mine):
    def whole_table(catch, M, n_last, n_oldest):
        print(catch * 0)

    mine |= {"whole_table": whole_table, "n": None}
    assert "whole_table returns nothing" in mine["work"].check("table").message
    mine["n"] = ...
    assert "Replace its ..." in mine["work"].check("table").message
    del mine["n"]
    assert "n does not exist yet" in mine["work"].check("table").message
    double = Exercise(right=lambda x: 2 * x, trial=lambda f: f(4), nudge="", worked="")
    assert "returns nothing" in double.check(lambda x: None).message


def test_each_solution_pasted_in_turn_is_right(mine):
    """Even where M is one number, for someone who does as the solution's comment says."""
    work = mine["work"]
    for cell in nbformat.read(key_for(1).notebook, as_version=4).cells:
        if cell.cell_type != "code" or re.search(r"fl\.Assignment|work\.stock|plot", cell.source):
            continue
        if part := re.match(r'work\.check\("(\w+)"', cell.source):
            [code] = re.findall(r"(?s)```python\n(.*?)```", work.solution(part[1]).text)
            code = re.sub(r"(\.loc\[oldest\])  # if your M is one number, leave out \1", "", code)
            exec(re.sub(r"(?m)^fl\.plot.*", "", code), mine)
            mine["M"] = 0.25
            assert work.check(part[1]).verdict == "Right", part[1]
        else:
            exec(f"import numpy as np, fishlib as fl\n{cell.source}", mine)
        mine.setdefault("oldest", mine["catch"].columns[-1])
        mine.setdefault("last", mine["catch"].index[-1])


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_every_part_has_a_solution_of_its_own(mine, number):
    work = fl.Assignment(number, {})
    if number == 4:
        work.stock(3)
        work.reveal()
    for name, part in key_for(number).parts.items():
        text = work.solution(name).text
        assert len(text) > 200 if part.written else re.search(r"```python\n\w", text), name
    assert "whole_table" not in mine["work"].solution("one_year").text
    assert '`mine`, from `work.solution("first_run")`' in mine["work"].solution("settled").text


def test_no_solution_tells_the_secret_before_it_is_revealed(mine):
    work = fl.Assignment(4, {})
    work.stock(1)
    said = "".join(work.solution(part).text for part in key_for(4).parts)
    assert not re.search(r"drift|17.200|surveys part|two presents|surveys\[1\]", said)
    assert "fl.retrospective" in said and "work.reveal()" in work.solution("diagnosis").text
    work.reveal()
    assert "spring survey drifts" in work.solution("diagnosis").text
    work.stock(2)
    assert "drifts" not in work.solution("diagnosis").text


@pytest.mark.parametrize(
    "file, text",
    [
        ("stock/stock.toml", ""),
        ("stock_4/stock.toml", ""),
        ("rubric_2.toml", ""),
        ("1_assess_your_stock.ipynb", json.dumps({"metadata": {"fishlib": "a handout"}})),
    ],
)
def test_a_class_gets_hints_but_no_solutions(mine, tmp_path, file, text):
    work, mine["z_last"] = mine["work"], 0.1
    assert "f_last + M" in work.check("z_last").folded["Solution"]
    (tmp_path / file).parent.mkdir(exist_ok=True)
    (tmp_path / file).write_text(text)
    assert list(work.check("z_last").folded) == ["Hint"] and not work.check("reasons").folded
    for part in ("z_last", "reasons"):
        assert "not shown in a class" in work.solution(part).text


@pytest.mark.parametrize("number", [1, 2, 3, 4])
def test_only_a_handout_is_taken_for_one(tmp_path, number):
    key = key_for(number)
    (handout := tmp_path / "mine.ipynb").write_text(json.dumps(notebook_for(key, "Anna")))
    assert sign_of_a_class(tmp_path, handout) and not sign_of_a_class(tmp_path, key.notebook)


def test_each_saved_verdict_goes_with_its_own_check():
    def saved(*verdicts):
        outputs = [{"text/plain": verdict} for verdict in verdicts]
        return saved_as_right(
            [Cell("code", 'work.check("a")\nwork.check("b")', False, [], outputs)]
        )

    assert saved("Right. ") == ["b"]
    assert saved("Right. ", "Not yet. It is") == ["a"]
