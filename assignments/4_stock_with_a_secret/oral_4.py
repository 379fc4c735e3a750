"""Is assignment 4 the student's own? Questions for an oral."""

from fishlib.classroom.marking.oral import Question, change, figure
from fishlib.course.key import Paper, key_for
from fishlib.course.secret.truth import story, true_f

KEY = key_for(4).code


def residuals(paper: Paper) -> Question:
    spring, autumn = (paper["shifts"][name].mean() for name in ("spring", "autumn"))
    return (
        f"Your residuals shift by {figure(spring)} in spring and {figure(autumn)} in autumn, over "
        "all ages. What does a positive shift mean, and what do opposite signs mean?",
        "The survey has lately seen more fish than the run expects. Large shifts of opposite sign "
        "mean that the surveys disagree, and the run lies between them. Under 0.1 is noise.",
    )


def two_stories(paper: Paper) -> Question:
    alone = paper["alone"]
    spring, autumn = (
        alone[x] for x in ((0, 1) if isinstance(alone, list) else ("spring", "autumn"))
    )
    return (
        f"Alone, spring gives {figure(spring)} t of spawners and autumn {figure(autumn)} t. Why "
        "would the two runs agree about 2005?",
        "So long ago the VPA has converged, and the catches decide. Surveys settle the last years.",
    )


def meaning_of_rho(paper: Paper) -> Question:
    rho = paper["rho"]
    return (
        f"Your rho is {figure(rho)}. Say in words what that measures. Would 0 prove the run right?",
        f"The shorter runs put the spawning stock {abs(rho):.0%} {'above' if rho > 0 else 'below'} "
        "the full run, on average. No: all the peels may share one error.",
    )


def young_fish(paper: Paper) -> Question:
    ratio = paper["change"][2]
    return (
        f"Selection at age 2 is {figure(ratio)} times what it was. If the fleet's selection changes, "
        "does that bias a VPA? And a forecast?",
        "Not the VPA, which has its own F in every cell. A forecast or a reference point goes wrong "
        "if it takes the selection of the old years.",
    )


def runner_up(paper: Paper) -> Question:
    return (
        f'For {paper.stock.name} you say "{KEY["their_diagnosis"](paper)}". Which diagnosis came '
        "second, and which of your numbers rules it out?",
        story(paper.stock).replace("**", ""),
    )


def remedy(paper: Paper) -> Question:
    first, mended = (KEY["their_run"](paper, x).ssb.iloc[-1] for x in ("run", "mended"))
    return (
        "What did you change to mend the assessment, and what did that do to the spawning stock?",
        f'For "{KEY["their_diagnosis"](paper)}", the last spawning stock {change(first, mended)} t.',
    )


def if_wrong(paper: Paper) -> Question:
    tonnes, f = KEY["their_advice"](paper), KEY["their_f"](paper)
    return (
        f"You advise {figure(tonnes)} t, for F = {figure(f)}. If there are only half the fish that "
        "you think, would F be twice that?",
        "More than twice, as the stock thins out while it is fished. In the real stock, their catch "
        f"takes F = {figure(true_f(paper.stock, tonnes))}.",
    )


QUESTIONS = [residuals, two_stories, meaning_of_rho, young_fish, runner_up, remedy, if_wrong]
