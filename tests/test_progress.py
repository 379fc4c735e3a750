import pytest

from fishlib import _progress


@pytest.fixture
def clock(monkeypatch):
    """The time in seconds, as a list of one number that a test can change."""
    now = [0]
    monkeypatch.delenv("TQDM_DISABLE")
    monkeypatch.setattr(_progress, "monotonic", lambda: now[0])
    import tqdm.auto

    class Visible(tqdm.std.tqdm):
        """tqdm reads TQDM_DISABLE only once, when it is first imported."""

        def __init__(self, **settings):
            super().__init__(disable=False, **settings)

    monkeypatch.setattr(tqdm.auto, "tqdm", Visible)
    return now


@pytest.mark.parametrize(("seconds_each", "shows"), [(0.01, False), (1, True)])
def test_only_a_slow_job_shows_a_bar(clock, capsys, seconds_each, shows):
    done = []
    for item in _progress.progress(range(5), "Hauls"):
        clock[0] += seconds_each
        done.append(item)
    assert done == [0, 1, 2, 3, 4]
    shown = capsys.readouterr().err
    assert ("Hauls" in shown and "2/5" in shown) if shows else not shown


def test_a_search_of_unknown_length_shows_its_count(clock, capsys):
    with _progress.counting("Trials") as count:
        count()
        clock[0] += 2
        count()
    assert "Trials: 2" in capsys.readouterr().err
