"""SAM's folders and settings, and Lowestoft codes that mislead. The figures are invented."""

import re
import warnings

import pytest

import fishlib as fl


def table(code, body, layout=2, ages="1 6"):
    return f"Title\n1 {code}\n2001 2003\n{ages}\n{layout}\n{body}\n"


def fleet(name, first, last, years=3):
    rows = "".join(
        f"1 {' '.join([str(9 + y + first)] * (last - first + 1))}\n" for y in range(years)
    )
    return f"{name}\n2001 {2000 + years}\n1 1 0.2 0.3\n{first} {last}\n{rows}"


CATCH = table(2, "900 800 400 100 30 5\n800 700 400 100 30 5\n700 600 300 100 30 5", 1)
WEIGHTS = table(3, "1 1 1 1 1 1")
FLEETS = "Surveys\n102\n" + fleet("Spring", 1, 6) + fleet("Autumn", 1, 4)
# What defcon gives for these data, but for the ages of mean F.
DEFAULTS = {
    "minAge": "1",
    "maxAge": "6",
    "maxAgePlusGroup": "1 1 0",
    "keyLogFsta": "0 1 2 3 4 4\n-1 -1 -1 -1 -1 -1\n-1 -1 -1 -1 -1 -1",
    "corFlag": "2",
    "keyLogFpar": "-1 -1 -1 -1 -1 -1\n0 1 2 3 4 4\n5 6 7 7 -1 -1",
    "keyQpow": "-1 -1 -1 -1 -1 -1\n" * 3,
    "keyVarF": "0 0 0 0 0 0\n-1 -1 -1 -1 -1 -1\n-1 -1 -1 -1 -1 -1",
    "keyVarLogN": "0 1 1 1 1 1",
    "keyVarObs": "0 0 0 0 0 0\n1 1 1 1 1 1\n2 2 2 2 -1 -1",
    "obsCorStruct": 'Possible values are: "ID" "AR" "US"\n"ID" "ID" "ID"',
    "keyCorObs": "NA NA NA NA NA\nNA NA NA NA NA\nNA NA NA -1 -1",
    "stockRecruitmentModelCode": "0",
    "keyScaledYears": "",
    "fbarRange": "3 4",
    "keyBiomassTreat": "-1 -1 -1",
    "keyXtraSd": "",
}


def configuration(**changes):
    settings = (DEFAULTS | changes).items()
    return "# Saved today\n" + "".join(f"\n${key}\n# 1 or 2\n {rows} \n" for key, rows in settings)


def read(folder, **settings):
    """The stock, its review, and what was said on reading."""
    with warnings.catch_warnings(record=True) as heard:
        warnings.simplefilter("always")
        stock = fl.read_stock(folder, **{"m": 0.2} | settings)
    return stock, str(stock.review()), " ".join(str(one.message) for one in heard)


def call_in(words):
    return re.search(r"fl\.state_space\(.*?\)(?=\.( |$))", words, re.MULTILINE)[0]


@pytest.fixture
def sam(file, tmp_path):
    """Write a SAM folder with this configuration, and read it."""

    def write(text, name="conf/model.cfg", surveys=FLEETS, **settings):
        file(CATCH, "data/cn.dat")
        file(surveys, "data/survey.dat")
        file(text, name)
        return read(tmp_path, **settings)

    return write


@pytest.mark.parametrize(
    "index", ["", "X_cn.dat\nX_cw.dat", "X_lf.dat\nX_cn.dat\nX_lw.dat\nX_cw.dat"]
)
@pytest.mark.parametrize("share", [table(1, "1 1 1 1 1 1"), table(1, "1\n0.9\n1", 5)])
def test_sams_side_files_are_not_taken_by_their_codes(file, tmp_path, index, share):
    files = {"cn": CATCH, "cw": WEIGHTS, "lf": share}
    files |= {"lw": table(3, "2 2 2 2 2 2"), "dw": table(4, "0.1 0 0 0 0 0")}
    for name, text in files.items():
        file(text, f"X_{name}.dat")
    if index:
        file(f"X\n1\n{index}", "index.low")
    stock, review, heard = read(tmp_path)
    assert stock.landings is None and stock.stock_weight is None and not heard
    assert (stock.catch_weight == 1).all(axis=None) and "X_lf.dat" in review


def test_a_share_by_any_name_is_not_the_landings(file, tmp_path):
    file(CATCH, "numbers.dat")
    file(WEIGHTS, "weights.dat")
    file(table(1, "1", 3), "kept.dat")
    stock, review, heard = read(tmp_path)
    assert stock.landings is None and "kept.dat is never above 1" in review and not heard


def test_a_stock_whose_own_name_ends_as_sams_files_do(file, tmp_path):
    file(CATCH, "numbers_dw.dat")
    file(WEIGHTS, "weights_dw.dat")
    file("Deep water\n1\nnumbers_dw.dat\nweights_dw.dat", "index.txt")
    assert read(tmp_path)[0].catch_weight.loc[2001, 1] == 1


@pytest.mark.parametrize("index", [True, False])
@pytest.mark.parametrize("code", [2, 22, 25])
def test_tonnes_with_the_code_of_numbers_at_age(file, tmp_path, code, index):
    file(CATCH, "X_cn.dat")
    file(WEIGHTS, "X_cw.dat")
    file(table(code, "2235\n2035\n1735", 5), "X_la.dat")
    if index:
        file("X\n1\nX_la.dat\nX_cn.dat\nX_cw.dat", "index.txt")
    stock, _, heard = read(tmp_path)
    assert stock.landings.tolist() == stock.catch.sum(axis=1).tolist() and not heard


def test_discards_without_ages_are_named(file, tmp_path):
    file(CATCH, "latage.dat")
    file("year,discards\n2001,5\n2002,6\n2003,7", "datage.csv")
    with pytest.raises(fl.InputError, match=r"datage\.csv was taken for the numbers discarded"):
        read(tmp_path)


def test_a_taf_project_without_its_tables_says_how_to_make_them(file, tmp_path):
    file("@Misc{catch}", "boot/DATA.bib")
    with pytest.raises(fl.InputError, match=r"run icesTAF's taf\.boot"):
        read(tmp_path)


@pytest.mark.parametrize(
    "name",
    ["model.cfg", "data/conf.cfg", "conf/modelConf.cfg", "data/config/cod.cfg", "model/model.cfg"],
)
def test_the_settings_are_found_and_used(sam, name):
    stock, review, heard = sam(configuration(), name)
    assert stock.fbar_ages == (3, 4) and stock.plus_group
    assert [survey.plus_group for survey in stock.surveys] == [True, False]
    assert call_in(heard) == call_in(review) == "fl.state_space(stock, shared_q=True)"
    assert "Not " not in review


def test_one_flag_marks_each_survey_that_ends_at_the_oldest_age(sam):
    stock = sam(configuration(maxAgePlusGroup="1"))[0]
    assert [survey.plus_group for survey in stock.surveys] == [True, False]


def test_the_users_settings_come_first(sam):
    stock = sam(configuration(), fbar_ages=(2, 5), plus_group=False)[0]
    assert stock.fbar_ages == (2, 5) and not stock.plus_group


@pytest.mark.parametrize("ages", ["3 9", "4 3", "3", "three four"])
def test_ages_of_mean_f_that_do_not_fit_are_a_doubt(sam, ages):
    stock, _, heard = sam(configuration(fbarRange=ages))
    assert stock.fbar_ages == (1, 5) and "The fbarRange in conf/model.cfg" in heard


OWN_Q = "-1 -1 -1 -1 -1 -1\n0 1 2 3 4 5\n6 7 8 9 -1 -1"


@pytest.mark.parametrize(
    ("changes", "arguments"),
    [
        ({"keyLogFpar": OWN_Q, "corFlag": "0"}, "correlated_f=False"),
        ({"keyLogFpar": "-1 -1 -1 -1 -1 -1\n0 1 2 2 2 2\n3 4 5 5 -1 -1"}, "q_plateau_age=3"),
        (
            {"keyLogFpar": "-1 -1 -1 -1 -1 -1\n0 1 2 3 3 3\n4 5 6 6 -1 -1"},
            "shared_q=True, q_plateau_age=4",
        ),
        (
            {"keyLogFpar": OWN_Q, "keyVarObs": "0 1 1 1 2 2\n3 4 4 4 5 5\n6 7 7 7 -1 -1"},
            "sd_breaks=(2, 5)",
        ),
    ],
)
def test_groups_that_we_can_follow_exactly(sam, changes, arguments):
    review = sam(configuration(**changes))[1]
    assert call_in(review) == f"fl.state_space(stock, {arguments})" and "Not followed" not in review


@pytest.mark.parametrize(
    ("setting", "rows", "words"),
    [
        ("keyLogFsta", "0 1 2 2 2 2", "as 1 | 2 | 3-6, and we as 1 | 2 | 3 | 4 | 5-6"),
        ("keyLogFsta", "0 1 2 3 4 4\n5 6 7 8 9 9", "2 fishing fleets"),
        ("keyLogFpar", "-1 -1 -1 -1 -1 -1\n0 0 1 2 3 3\n4 5 6 6 -1 -1", "Spring, it groups"),
        ("keyLogFpar", "-1 -1 -1 -1 -1 -1\n0 1 2 3 4 4\n-1 -1 -1 -1 -1 -1", "of 1 in Autumn"),
        ("keyVarObs", "0 1 1 1 1 1\n2 2 2 2 2 2\n3 3 3 3 -1 -1", "as 1 | 2-6, and we as 1-6"),
        ("keyVarObs", "0 0 0 0 0 0\n1 1 1 1 1 1\n1 1 1 1 -1 -1", "fleets that share"),
        ("keyVarF", "0 1 1 1 1 1", "as 1 | 2-6, and we as 1-6"),
        ("keyVarLogN", "0 0 0 0 0 0", "as 1-6, and we as 1 | 2-6"),
        ("corFlag", "1", "the same correlation"),
        ("keyQpow", "-1 -1 -1 -1 -1 -1\n0 -1 -1 -1 -1 -1", "power"),
        ("obsCorStruct", '"ID" "AR" "ID"', "correlated"),
        ("fracMixF", "0.05", "heavy tails"),
        ("somethingNew", "1", "does not know"),
    ],
)
def test_each_setting_that_is_not_followed_is_named(sam, setting, rows, words):
    _, review, heard = sam(configuration(**{setting: rows}))
    [line] = [line for line in review.split("\n") if "Not followed" in line]
    assert f": {setting} (" in line and words in line and "expect other results" in heard


@pytest.mark.parametrize(("flag", "argument"), [("2\n", ""), ("", "correlated_f=False, ")])
def test_the_older_format_has_no_names(sam, flag, argument):
    none = "0 0 0 0 0 0\n"
    text = (
        f" # Ages\n1\n6\n # Plus group\n1\n1 2 3 4 5 5\n{none * 2}{flag}"
        f"{none}1 2 2 2 2 2\n3 4 4 4 0 0\n{none * 3}1 1 1 1 1 1\n{none * 2}1 2 2 2 2 2\n"
        "1 1 1 1 1 1\n2 2 2 2 2 2\n3 3 3 3 0 0\n0\n # Scaled years\n1\n2002\n1 1 1 1 1 1\n2\t4\n"
    )
    stock, review, _ = sam(text)
    assert stock.fbar_ages == (2, 4) and stock.plus_group
    assert call_in(review) == f"fl.state_space(stock, {argument}q_plateau_age=2)"
    assert review.count("Not followed") == 1 and "noScaledYears" in review


def test_the_call_pools_the_old_ages_and_takes_next_years_survey(sam):
    text = "$minAge\n1\n$maxAge\n5\n$maxAgePlusGroup\n1"
    stock, review, _ = sam(text, surveys="Surveys\n101\n" + fleet("Spring", 1, 4, years=4))
    assert stock.ages[-1] == 6
    call = "fl.state_space(stock.with_plus_group(5), shared_q=True, next_year=True)"
    assert call_in(review) == call


def test_of_several_configurations_the_usual_one_is_read_or_none(sam, file):
    file(configuration(fbarRange="2 5"), "conf/trial.cfg")
    stock, review, _ = sam(configuration())
    assert stock.fbar_ages == (3, 4) and "trial.cfg (conf/model.cfg was read in its" in review
    stock, review, heard = sam(configuration(fbarRange="1 2"), "conf/conf.cfg")
    assert stock.fbar_ages == (1, 6) and "several configurations" in review and "model.cfg" in heard


def test_settings_that_were_not_read_are_spoken_of(sam, tmp_path):
    assert "could not be read as a configuration" in sam("1\n6\n1\n1 2 3")[1]
    assert "../conf/model.cfg" in read(tmp_path / "data")[2]


def test_the_advice_is_stored_with_the_stock(sam, tmp_path_factory):
    stock, review, _ = sam(configuration(corFlag="1"))
    fl.write_stock(stock, folder := tmp_path_factory.mktemp("kept") / "cod")
    again = fl.read_stock(folder)
    assert str(again.review()) == review and again.fbar_ages == (3, 4)


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_the_call_works_when_pasted(file, tmp_path):
    cod = fl.load("north_sea_cod").between(2001, 2015)
    catch = cod.catch.copy()
    catch[1] = 0  # an age that is never caught, as in some real folders
    file(catch.to_csv(), "catage.csv")
    file(cod.surveys[0].index.to_csv(), "survey.csv")
    settings = {"minAge": "1", "maxAge": "6", "maxAgePlusGroup": "1"}
    settings |= {"keyLogFpar": "-1 -1 -1 -1 -1 -1\n0 1 2 2 2 -1"}
    settings |= {"keyVarObs": "0 1 2 2 2 2\n3 4 5 5 5 -1"}
    file("".join(f"${key}\n{rows}\n" for key, rows in settings.items()), "model.cfg")
    stock, review, _ = read(tmp_path)
    run = eval(call_in(review), {"fl": fl, "stock": stock})
    assert run.n.columns.tolist() == [2, 3, 4, 5, 6]
    assert {"catch, age 2", "catch, ages 3-6"} <= set(run.sigmas.index)
