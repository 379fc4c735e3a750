"""The equations of the state-space model (chapter 16). Each leaves a normal error.

    ln N[y+1, first age] = ln N[y, first age]             + error      recruits wander
    ln F[y+1, a]         = ln F[y, a]                     + error      F wanders
    ln N[y+1, a+1]       = ln N[y, a] - Z[y, a]           + error      survival
    ln C[y, a]           = ln(N (F / Z) (1 - exp(-Z)))    + error      the catch
    ln I[y, a]           = ln q[a] + ln N - t Z           + error      a survey

Each function gives the cost of its errors, which is minus the log of their density. Its `states`
and `parameters` have a row for each that it names, and it works on all its years and ages at once.
With the cost come its slope and its Hessian in the states, which the chapter calls the bend. Only the
search needs those: to read the model, follow the values.
"""

import numpy as np

from ..._numerics.derivatives import Derivatives, linear, zero_derivatives
from ...equations import Array


def cost(error: Derivatives, log_sd: Array | float) -> Derivatives:
    """The cost of an error e: e^2 / (2 sd^2) + ln(sd sqrt(2 pi))."""
    weight = np.exp(-2 * log_sd)  # 1 / sd^2
    pull = weight * error.value
    return Derivatives(
        pull * error.value / 2 + log_sd + np.log(2 * np.pi) / 2,
        pull * error.slope,
        weight * error.slope * error.slope[:, None] + pull * error.hessian,
    )


def random_walk(states: Array, parameters: Array) -> Derivatives:
    """x[y] = x[y-1] + error, where x is ln F at one age, or the log of the recruits."""
    now, before = states
    [log_sd] = parameters
    return cost(linear(now - before, [1, -1]), log_sd)


def correlated_walk(states: Array, parameters: Array) -> Derivatives:
    """The step of ln F repeats the share rho of the step at the age below, plus an error.

    That error's sd is sd sqrt(1 - rho^2), which leaves the whole step with the same sd at every age.
    """
    now, before, younger_now, younger_before = states
    log_sd, atanh_rho = parameters
    rho = np.tanh(atanh_rho)
    error = (now - before) - rho * (younger_now - younger_before)
    return cost(linear(error, [1, -1, -rho, rho]), log_sd + np.log(1 - rho**2) / 2)


def survival(states: Array, parameters: Array, *, m: Array) -> Derivatives:
    """The stock equation: ln N[y+1, a+1] = ln N[y, a] - Z[y, a] + error.

    The states are next year's ln N, and then those that `log_alive` takes.
    """
    [log_sd] = parameters
    survivors = log_alive(states[1:], m, time=1.0, weight=1.0)
    slope, hessian = zero_derivatives(states)
    slope[0], slope[1:], hessian[1:, 1:] = 1, -survivors.slope, -survivors.hessian
    return cost(Derivatives(states[0] - survivors.value, slope, hessian), log_sd)


def catch(states: Array, parameters: Array, *, log_catch: Array, m: Array) -> Derivatives:
    """The catch equation: ln C = ln(N (F / Z) (1 - exp(-Z))) + error."""
    log_n, log_f = states
    [log_sd] = parameters
    f = np.exp(log_f)
    z = f + m
    dying = -np.expm1(-z)  # 1 - exp(-Z)
    expected = log_n + log_f + np.log(dying / z)
    odds = 1 / dying - 1  # survivors for each death
    slope, hessian = zero_derivatives(states)
    slope[0] = 1
    slope[1] = 1 + f * (odds - 1 / z)
    hessian[1, 1] = f * (odds - 1 / z) + f**2 * (1 / z**2 - odds * (1 + odds))
    return cost(Derivatives(expected - log_catch, slope, hessian), log_sd)


def survey(
    states: Array, parameters: Array, *, log_index: Array, m: Array, time: float, weight: Array
) -> Derivatives:
    """ln I = ln q + ln N - t Z + error: a survey sees the share q of the fish alive at time t."""
    log_sd, log_q = parameters
    alive = log_alive(states, m, time, weight)
    return cost(alive._replace(value=log_q + alive.value - log_index), log_sd)


def loose_start(states: Array, _parameters: Array) -> Derivatives:
    """Fish of the first year that no data see are taken to be like next year's, with an sd of 1."""
    first, second = states
    return cost(linear(first - second, [1, -1]), 0.0)


def log_alive(states: Array, m: Array, time: float, weight: Array | float) -> Derivatives:
    """The log of the sum of weight N exp(-time Z), over one age or several.

    The states are ln N at each of those ages, and then ln F at each.
    """
    ages = len(m)
    log_n, fished = states[:ages], time * np.exp(states[ages:])
    alive = weight * np.exp(log_n - fished - time * m)
    total = alive.sum(axis=0)
    share = alive / total
    slope = np.concatenate([share, -share * fished])
    hessian = -slope * slope[:, None]
    for n, f in zip(range(ages), range(ages, 2 * ages), strict=True):
        hessian[n, n] += slope[n]
        hessian[n, f] += slope[f]
        hessian[f, n] += slope[f]
        hessian[f, f] += slope[f] * (1 - fished[n])
    return Derivatives(np.log(total), slope, hessian)
