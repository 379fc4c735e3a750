"""The game that opens chapter 06."""

import pandas as pd
import pytest

import fishlib as fl
from fishlib.course.minister import game
from fishlib.course.minister.board import Board, what_the_minister_sees


def played(seed, quotas):
    playing = game.Game(seed)
    playing.quotas = list(quotas)
    return playing


def test_a_player_who_copies_the_rule_meets_its_fate():
    ruled = game.Game(7).by_the_rule()
    pd.testing.assert_frame_equal(played(7, ruled.quota).so_far(), ruled)
    last_quota = [game.cod_in_1993().start.last_catch, *ruled.quota[:-1]]
    assert ruled.quota.tolist() == pytest.approx((0.2 * ruled.estimated_fishable + last_quota) / 2)


def test_later_quotas_do_not_rewrite_the_past():
    early, late = (played(3, [200_000] * years).so_far() for years in (4, 15))
    pd.testing.assert_frame_equal(early.iloc[:4], late.iloc[:4], check_dtype=False)
    assert early.estimated_ssb.iloc[4] == pytest.approx(late.estimated_ssb.iloc[4])


def test_the_luck_does_not_depend_on_the_quotas():
    light, heavy = (played(5, [quota] * 15).so_far() for quota in (100_000, 150_000))
    assert (light.catch / light.quota).tolist() == pytest.approx(heavy.catch / heavy.quota)
    assert (light.ssb > heavy.ssb).all()


def test_the_truth_is_not_shown_before_the_end_and_every_game_opens_alike():
    term = played(1, [200_000] * 6).so_far()
    assert (term.estimated_ssb / term.ssb).std() > 0.05
    shown = what_the_minister_sees(term.drop(columns="ssb")).axes[0].lines[0].get_ydata()
    assert shown[-7:].tolist() == term.estimated_ssb.tolist()
    assert Board(1).image.value == Board(2).image.value


@pytest.mark.parametrize(("quota", "fate"), [(0, "survived you"), (600, "collapsed in 199")])
def test_the_board_plays_to_the_end_and_again(quota, fate):
    board = Board(1)
    board.game.quotas = [1000 * quota] * 13
    board.quota.value = quota
    board.decide.click()
    assert ("could not find any more" in board.words.value) == (quota > 0)
    board.decide.click()
    board.decide.click()  # one too many
    assert fate in board.words.value and len(board.game.quotas) == 15
    board.same.click()
    assert (board.game.seed, board.game.quotas) == (1, []) and "Year 1 of 15" in board.words.value


def test_a_wrong_seed_is_refused():
    with pytest.raises(fl.InputError, match="seed"):
        fl.be_the_minister(seed="ours")
