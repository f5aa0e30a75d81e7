"""Redundant blocks in the steady state, with independent failures and repairs."""

import math
from typing import NamedTuple


class State(NamedTuple):
    """Down is carried beside up, since 1 - up loses the digits of a very reliable block."""

    up: float
    down: float
    stops: float  # how often it goes down, for each hour on the clock


def repaired(rate: float, down_hours: float) -> State:
    """One copy that fails at `rate` an hour while up: up = 1 / (1 + rate x down hours).

    >>> repaired(0.01, 25).up
    0.8
    """
    up = 1 / (1 + rate * down_hours)
    return State(up, up * rate * down_hours, up * rate)


def at_least(required: int, quantity: int, chance: float) -> float:
    """P(Binomial(quantity, chance) >= required), for 1 <= required <= quantity.

    >>> round(at_least(3, 4, 0.9), 4)
    0.9477
    """
    if quantity == 1:
        return chance
    from scipy.special import betainc

    return float(betainc(required, quantity - required + 1, min(chance, 1)))


def k_of_n(required: int, quantity: int, copy: State) -> State:
    """It stops when one of exactly k working copies does: n C(n-1, k-1) a^(k-1) (1-a)^(n-k) w."""
    if quantity == 1:
        return copy
    from scipy.special import betaln, xlogy

    spare = quantity - required
    log_density = (
        xlogy(required - 1, copy.up) + xlogy(spare, copy.down) - betaln(required, spare + 1)
    )
    up, down = at_least(required, quantity, copy.up), at_least(spare + 1, quantity, copy.down)
    return State(up, down, math.exp(log_density) * copy.stops)


def standby_reliability(required: int, quantity: int, failures: float) -> float:
    """P(Poisson(required x one copy's expected failures) <= the spares), with perfect switching."""
    from scipy.special import pdtr

    return float(pdtr(quantity - required, required * failures))


def standby(required: int, quantity: int, rate: float, down_hours: float) -> State:
    """Down is Erlang's loss formula for n - k + 1 servers at the load k x rate x down hours.

    >>> round(standby(1, 2, 0.5, 2).down, 12)  # (1/2) / (1 + 1 + 1/2)
    0.2
    """
    from scipy.special import pdtr

    servers, load = quantity - required + 1, required * rate * down_hours
    within = float(pdtr(servers, load))
    down = math.exp(servers * math.log(load) - load - math.lgamma(servers + 1)) / within
    return State(float(pdtr(servers - 1, load)) / within, down, down * servers / down_hours)


def both(one: State, other: State) -> State:
    """Two blocks in series."""
    stops = one.stops * other.up + one.up * other.stops
    return State(one.up * other.up, one.down + one.up * other.down, stops)


def either(one: State, other: State) -> State:
    """Two blocks in parallel."""
    stops = one.stops * other.down + one.down * other.stops
    return State(one.up + one.down * other.up, one.down * other.down, stops)
