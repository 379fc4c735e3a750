"""Chapter 11: tuning with surveys."""

from math import exp, log
from statistics import geometric_mean, mean

import numpy as np
import pandas as pd

import fishlib as fl
from fishlib.course.practice.kinds import kind

CHECKS = "Four checks of a tuned run"


@kind("From an index to a number of fish", section="Surveys and catchability")
def stock_from_index(draw):
    fish = [draw.number(10, 80, 2) for _ in range(3)]
    usual_q = draw.number(1.5, 5, 0.5)
    indices = [round(N * usual_q * draw.rng.uniform(0.55, 1.6)) for N in fish]
    today = round(usual_q * draw.number(10, 80))
    ratios = [index / N for index, N in zip(indices, fish)]
    q = geometric_mean(ratios)
    draw.insist(q > 1.2)
    return draw.numerical(
        asks=f"""
            A survey on 1 January counts haddock of one age. In three years where the VPA has
            converged, it gave:

            | Index | Fish in the VPA (millions) |
            | --- | --- |
            | {indices[0]} | {fish[0]} |
            | {indices[1]} | {fish[1]} |
            | {indices[2]} | {fish[2]} |

            This year's index is {today}. Find $q$ from the mean of the log ratios. How many million
            fish are there now?""",
        right=today / q,
        unit="million",
        mistakes={
            "You took the plain mean of the ratios. Take the mean of their logarithms, and then exp.":
                today / mean(ratios),
            "You multiplied by q. The index is q times N, so divide.": today * q,
            "You divided by the mean of the logarithms, which is ln q. Take exp of it first.":
                today / log(q),
        },
        nudge=r"$I = qN$, so each year gives a value of $\ln q = \ln(I/N)$.",
        worked=f"""
            The ratios of index to fish are {ratios[0]:.3f}, {ratios[1]:.3f} and {ratios[2]:.3f}. The
            mean of their logarithms is {log(q):.3f}, so $q$ is {q:.3f} for each million fish.

            This year's index means {today} / {q:.3f}, or **{today / q:.2f} million**.""",
        tolerance=0.012,
    )


@kind("Tuning by the residuals", section="Tuning by least squares")
def tune_by_eye(draw):
    last, guess = draw.number(2010, 2023), draw.number(0.3, 0.7, 0.05)
    values = draw.rng.uniform(-0.07, 0.07, 16)
    cases = {
        "Lower it: the VPA has too few fish": "climb at the end, where the survey sees more than the VPA has",
        "Raise it: the VPA has too many fish": "dive at the end, where the survey sees less than the VPA has",
        "Keep it: the VPA has about enough fish": "scatter round zero in the last years, with no trend",
    }
    lower, higher, keep = cases
    right = draw.one_of(list(cases))
    values[-5:] += {lower: 1, higher: -1, keep: 0}[right] * np.array([0.1, 0.18, 0.3, 0.48, 0.75])
    values[draw.number(2, 7)] += draw.one_of([-0.4, 0.4])  # a year effect, which no last F can mend
    values -= values.mean()
    seen = cases.pop(right)
    wrong = {option: f"Then the residuals would {looks}." for option, looks in cases.items()}
    backwards = draw.one_of(["Raise it: the VPA has too few fish", "Lower it: the VPA has too many fish"])
    wrong[backwards] = "Those two do not go together. For the same catch, a higher F means fewer fish."

    def figure():
        residuals = pd.Series(values, range(last - 15, last + 1))
        _, ax = fl.plot.panels(1, "Simulated residuals")
        ax.set_ylim(-0.9, 0.9)
        ax.set_label("The last six are " + ", ".join(f"{x:+.2f}" for x in values[-6:]))
        return fl.plot.lines({"survey": residuals}, x="Year", y="Mean residual", against={"zero": 0}, ax=ax)

    return draw.choice(
        asks=f"""
            A VPA starts from a guess of {guess} for $F$ in {last}. The figure shows each year's mean
            residual: the log of the survey's index over what the VPA predicts. The survey's $q$ is
            steady. What should you do with the guess?""",
        right=right,
        wrong=wrong,
        nudge="The guess moves only the last few years. Does the survey see more fish "
              "there than the VPA, or fewer?",
        worked=f"""
            The residuals {seen}. One early year stands out, but the guess cannot move it, since the VPA
            has converged there. For the same catch, a higher $F$ means fewer fish. **{right}.**""",
        figure=figure,
    )


@kind("Counting XSA's votes", section="Extended survivors analysis")
def xsa_vote(draw):
    fewer = draw.number(1.2, 3, 0.1)  # small, so that three figures of a logarithm are enough
    old, new = draw.rng.permutation([fewer, round(fewer * draw.number(2, 3, 0.1), 1)])
    sigmas = [draw.number(0.3, 0.6, 0.05), draw.number(0.3, 0.6, 0.05)]
    sums = [draw.number(0.9, 1.6, 0.1), draw.number(0.2, 0.5, 0.1)]
    weights = [exp(-F) / sigma**2 for F, sigma in zip(sums, sigmas)]

    def on_logs(first, second):
        return exp((first * log(old) + second * log(new)) / (first + second))

    share = weights[1] / sum(weights)
    return draw.numerical(
        asks=rf"""
            Two sightings vote on a cohort's survivors, and there is no shrinkage.

            | Sighting | Survivors (millions) | $\sigma$ | Sum of $F$ from then on |
            | --- | --- | --- | --- |
            | earlier | {old} | {sigmas[0]} | {sums[0]} |
            | later | {new} | {sigmas[1]} | {sums[1]} |

            Each has the weight $e^{{-\sum F}}/\sigma^2$. How many million survivors does XSA find?""",
        right=on_logs(*weights),
        unit="million",
        mistakes={
            "The weights are right, but XSA takes the mean of the logarithms, and then exp.":
                (1 - share) * old + share * new,
            "You weighed by sigma alone. An old sighting also counts less, by exp(-sum of F).":
                on_logs(sigmas[0] ** -2, sigmas[1] ** -2),
            "You divided by sigma, and not by its square.":
                on_logs(weights[0] * sigmas[0], weights[1] * sigmas[1]),
            "You gave each vote the other's weight. Check which row is which.": on_logs(*weights[::-1]),
        },
        nudge="Find each vote's share of the total weight. On what scale does XSA take its mean?",
        worked=f"""
            The weights are {weights[0]:.2f} and {weights[1]:.2f}, so their shares are {1 - share:.3f} and
            {share:.3f}. The logarithms of the votes are {log(old):.3f} and {log(new):.3f}.

            Their weighted mean is {log(on_logs(*weights)):.3f}, and $e$ to that power is
            **{on_logs(*weights):.2f} million**.""",
        tolerance=0.017,
    )


@kind("From a replicate to a possible truth", section=CHECKS)
def possible_truth(draw):
    run = draw.number(40, 400, 5)
    replicate = round(run * draw.one_of([0.7, 0.75, 0.8, 1.2, 1.25, 1.3, 1.4]))
    factor = replicate / run
    return draw.numerical(
        asks=f"""
            XSA puts a spawning stock at {run} thousand t. For a bootstrap you pretend that this run
            is the truth, make new surveys from it, and run XSA on those. This replicate finds
            {replicate} thousand t. What possible truth does it point to, in thousand t?""",
        right=run / factor,
        unit="thousand t",
        mistakes={
            "That is the replicate itself, which has the method's error twice over. Find the factor "
            "by which it missed the run, and take that off the run.": replicate,
            "The direction is right, but the miss is a factor and not a number of tonnes. Divide "
            "by it.": 2 * run - replicate,
            "You divided the replicate by the factor, which only gives the run back. Divide the run.": run,
        },
        nudge="By what factor did the replicate miss its truth? Suppose that the run "
              "missed the real truth likewise.",
        worked=f"""
            The replicate is {replicate} / {run} = {factor:.3f} times the run that it was made from. If
            the run erred in the same way, the truth is {run} / {factor:.3f}, or
            **{run / factor:.1f} thousand t**.""",
    )


@kind("Mohn's rho", section=CHECKS)
def mohns_rho(draw):
    last, size = draw.number(2012, 2023), draw.number(60, 300, 10)
    lowest, highest = draw.one_of([(1.1, 1.5), (0.65, 0.92)])
    full = [round(size * draw.rng.uniform(0.85, 1.15)) for _ in range(3)]
    peels = [round(now * draw.rng.uniform(lowest, highest)) for now in full]
    misses = [then / now - 1 for then, now in zip(peels, full)]
    rho = mean(misses)
    draw.insist(rho > 0.2 or rho < -0.12)  # three figures of a ratio over 1 are only two decimals
    mood = "hopeful, which is the dangerous side" if rho > 0 else "gloomy, which is the safer side"
    return draw.numerical(
        asks=f"""
            The full run of an assessment ends in {last}. Here is the spawning stock, in thousand t,
            in the last year of each of three peels.

            | Year | By the peel that ends then | By the full run |
            | --- | --- | --- |
            | {last - 3} | {peels[0]} | {full[0]} |
            | {last - 2} | {peels[1]} | {full[1]} |
            | {last - 1} | {peels[2]} | {full[2]} |

            What is Mohn's rho? Give it as a decimal with its sign, and not in percent.""",
        right=rho,
        unit="",
        mistakes={
            "You divided the full run by the peel. The full run is the yardstick, so it goes "
            "underneath.": mean(now / then - 1 for then, now in zip(peels, full)),
            "The sign is wrong. Rho is positive when the peels lie above the full run.": -rho,
            "That is the sum of the misses. Rho is their mean.": 3 * rho,
            "That is the mean ratio. Take off 1, so that no miss gives zero.": rho + 1,
        },
        nudge="For each year, by what share did the peel miss the full run?",
        worked=f"""
            Each peel over the full run, less 1, gives {misses[0]:+.3f}, {misses[1]:+.3f} and
            {misses[2]:+.3f}. Their mean is **{rho:.3f}**.

            All have one sign, so this is a retrospective pattern. The earlier runs were too {mood}.""",
        tolerance=0.025,
    )


@kind("Choosing the check", section=CHECKS)
def which_check(draw):
    ssb, rounds = draw.number(60, 400, 10), draw.one_of([20, 30, 40])
    # Each option has the worry that it answers, and what it does.
    cases = {
        "Run it for many more rounds": (
            f"The program stopped at its limit of {rounds} rounds, with the answer still creeping "
            "upwards. Is this really XSA's answer?",
            "shows whether the iteration has converged, and nothing about the data or the model",
        ),
        "Run a bootstrap of the surveys": (
            "The run has converged, but the indices are noisy. How wide a band does that noise put "
            "round the answer?",
            "shows how far noise alone can move the answer, given that the model is right",
        ),
        "Run it without its last years": (
            "The run has converged. But the fishers say that each year's estimate is marked down "
            "when the next year's data come in. Are they right?",
            "is a retrospective, which shows whether new years revise the old estimates one way",
        ),
        "Run other methods on the data": (
            "The run has converged, its band is narrow and its rho is near zero. Could the answer "
            "still be due to an assumption that only XSA makes?",
            "gives a second opinion, from methods that do not share all of XSA's assumptions",
        ),
        "Run it on one survey at a time": (
            "The run has converged. It is tuned to a trawl survey and an acoustic one. Do the two "
            "tell the same story?",
            "shows whether the surveys agree, and which of them decides the answer",
        ),
    }
    right = draw.one_of(list(cases))
    worry, reason = cases.pop(right)
    del cases[draw.one_of(list(cases))]  # four options are enough
    return draw.choice(
        asks=f"""
            XSA puts a spawning stock at {ssb} thousand t. {worry} Which check
            answers that most directly?""",
        right=right,
        wrong={option: f"That {does}." for option, (_, does) in cases.items()},
        nudge="Is the worry about the arithmetic, the noise, the revisions, the sources or the method?",
        worked=f"**{right}.** That {reason}.",
    )


@kind("When catchability changes", section="The limits of tuning")
def changed_catchability(draw):
    percent = draw.number(20, 40, 5)
    more, changed = draw.one_of([True, False]), draw.one_of([True, True, False])
    gear = draw.one_of(["a wider trawl", "a heavier ground rope"] if more else
                       ["a narrower trawl", "a lighter ground rope"])
    amount = f"{percent}% {'more' if more else 'fewer'} fish"
    large, small = "The stock is too large, and F is too low", "The stock is too small, and F is too high"
    fine = "The stock is about right, and so is its F"
    follows, opposite = (large, small) if more else (small, large)
    if changed:
        story = (f"Three years ago a long-running survey changed to {gear}. Since then it has caught "
                 f"{amount} than its old gear would have.")
        right = follows
        wrong = {
            opposite: "The assessment still divides the index by the q of the past. The stock that it "
                      "finds moves the same way as the index.",
            fine: "Fitting q takes care of a survey that always catches much or little. But one q "
                  "serves all the years, so a change in it is read as a change in the stock.",
        }
        worked = f"""
            The converged past gives $q$, and today's index is divided by it. That index is too
            {"high" if more else "low"} for the old $q$, and the fleet's catch is known. **{right}.**
            Tuning assumes that $q$ is as before."""
    else:
        story = (f"Ever since it began, a long-running survey has used {gear} than its manual says. So "
                 f"it has caught {amount} than the proper gear would have.")
        right = fine
        wrong = {
            follows: "That would follow if the gear had changed lately. Here the years that give q "
                     "were fished with the same gear.",
            opposite: "Nobody takes q from the manual. It is fitted to the converged past, which was "
                      "fished with the same gear.",
        }
        worked = f"""
            The converged past gives $q$, and that $q$ is {percent}% {"higher" if more else "lower"} too.
            The factor cancels when today's index is divided by it. **{right}.** A survey need not
            catch any given share of the fish, so long as that share is steady."""
    size, rate = draw.one_of([("large", "high"), ("small", "low")])
    alike = f"The stock is too {size}, and F is too {rate}"
    wrong[alike] = ("The fleet's catch is known. The more fish it is taken from, the lower F must be, "
                    "so the two cannot err the same way.")
    return draw.choice(
        asks=f"""
            {story} The assessors do not know that, and tune a VPA to it. How does the last year
            come out?""",
        right=right,
        wrong=wrong,
        nudge="Which years give $q$? What does today's index, divided by that $q$, then say?",
        worked=worked,
    )
