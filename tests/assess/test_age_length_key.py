"""The key and raising, against arithmetic and a simulated catch."""

import numpy as np
import pandas as pd
import pytest

import fishlib as fl

KEY = fl.AgeLengthKey([1, 1, 1, 2, 2, 3], [12, 15, 18, 19, 24, 45], width=10)


def simulated_catch(numbers, rng):
    age = rng.permutation(np.repeat(np.arange(1, len(numbers) + 1), numbers))
    length = fl.Growth(60, 0.3)(age + 0.5) * rng.normal(1, 0.08, len(age))
    return pd.DataFrame({"age": age, "length": length, "kg": 7e-6 * length**3})


def test_a_census_gives_the_catch_exactly():
    fish = simulated_catch([500, 900, 200, 50], np.random.default_rng(1))
    raised = fl.AgeLengthKey(fish.age, fish.length, 2).raise_to(fish.kg.sum(), fish.length, fish.kg)
    assert raised.catch.tolist() == pytest.approx([500, 900, 200, 50])
    assert (raised.catch * raised.catch_weight).sum() == pytest.approx(fish.kg.sum())


@pytest.mark.trial
def test_samples_recover_a_simulated_table_on_average():
    rng = np.random.default_rng(2)
    table = 10_000 * np.array([[2, 15, 3, 2, 1], [2, 3, 14, 2, 1], [2, 3, 3, 8, 1]])
    for numbers in table:
        fish, estimates = simulated_catch(numbers, rng), []
        for _ in range(40):
            measured = fish.iloc[rng.integers(len(fish), size=4000)]
            aged = measured.groupby(measured.length // 2).head(50)
            key = fl.AgeLengthKey(aged.age, aged.length, 2)
            estimates.append(key.raise_to(fish.kg.sum(), measured.length, measured.kg).catch)
        assert np.mean(estimates, axis=0) == pytest.approx(numbers, rel=0.06)


def test_counts_stand_for_repeated_fish_and_empty_classes_need_no_ages():
    each = KEY.raise_to(9, [15, 15, 25, 45], [1, 1, 3, 4])
    tallied = KEY.raise_to(9, [0, 15, 25, 35, 45], [0, 1, 3, 3, 4], counts=[0, 2, 1, 0, 1])
    pd.testing.assert_frame_equal(each, tallied)
    assert each.catch.tolist() == [1.5, 1.5, 1]
    assert each.catch_weight.tolist() == pytest.approx([1, 3.5 / 1.5, 4])


def test_the_unit_of_length_changes_nothing():
    fish = fl.dataset("pinfish")
    mm, metres = (fl.AgeLengthKey(fish.age, fish.length / per, 10 / per) for per in (1, 1000))
    assert (mm.counts.to_numpy() == metres.counts.to_numpy()).all()


def test_a_plus_group_pools_whole_ages():
    key = fl.AgeLengthKey([0.9, 2.7, 3, 11, np.nan], [5, 15, 25, 26, 30], 10, plus_age=3)
    assert key.counts.sum().to_dict() == {0: 1, 1: 0, 2: 1, 3: 2}
    assert "0-3+" in repr(key)
    assert "1 of 5" in key.notes[0]


def test_a_class_with_no_aged_fish_is_refused_or_borrows():
    with pytest.raises(fl.InputError, match=r"class 30, with 50%.*borrow=True"):
        KEY.raise_to(2, [15, 35], [1, 1])
    with pytest.warns(UserWarning, match="borrowed"):
        raised = KEY.raise_to(2, [15, 35], [1, 1], borrow=True)
    assert raised.catch.tolist() == [0.75, 0.75, 0.5]


def test_a_little_borrowing_is_only_noted():
    raised = KEY.raise_to(100, [15, 75], [1, 1], counts=[99, 1], borrow=True)
    assert raised.catch[3] == 1
    assert "borrowed" in raised.attrs["notes"][0]


def test_borrowing_for_over_a_twentieth_of_the_fish_is_doubted():
    with pytest.warns(UserWarning, match="with 6% of the measured fish"):
        raised = KEY.raise_to(100, [15, 75], [1, 1], counts=[94, 6], borrow=True)
    assert [doubt.kind for doubt in raised.attrs["doubts"]] == ["borrowed ages"]


def test_an_age_with_no_catch_says_so():
    raised = KEY.raise_to(1, [15], [1])
    assert raised.catch[3] == 0
    assert "no weight, at age 3" in raised.attrs["notes"][0]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fl.AgeLengthKey([1, 2], [10, 20], 0), "above 0"),
        (lambda: fl.AgeLengthKey([1, 2], [10, 20], 50), "one class"),
        (lambda: fl.AgeLengthKey([1, 999], [10, 20], 5), "999"),
        (lambda: KEY.raise_to(-1, [15], [1]), "tonnes"),
        (lambda: KEY.raise_to(1, [], []), "No fish was measured"),
        (lambda: KEY.raise_to(1, [150, 250], [1, 2], borrow=True), "unit of length"),
        (lambda: KEY.raise_to(1, [15, 25], [1, np.nan]), "length 25 has no weight"),
        (lambda: KEY.raise_to(1, [15, 25], [1]), "1 weights but 2 lengths"),
    ],
)
def test_bad_input_is_named(call, words):
    with pytest.raises(fl.InputError, match=words):
        call()
