"""One row of the equipment table, its random times, and the plan of the simulation."""

from __future__ import annotations

import hashlib
import math
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from xlram.analyses.calibration.spec import Inputs
from xlram.frozen import frozen
from xlram.study.columns import Floats

SET_CV = {"exponential": 1.0, "fixed": 0.0}  # these distributions leave no choice
RANDOM_STEPS = 1e8


def weibull_shape(cv: float) -> float:
    """The k with Γ(1 + 2/k) / Γ(1 + 1/k)² = 1 + cv², by bisection.

    >>> round(weibull_shape(1), 9)
    1.0
    """
    low, high = 0.1, 1000.0
    for _ in range(60):
        shape = math.sqrt(low * high)
        if math.lgamma(1 + 2 / shape) - 2 * math.lgamma(1 + 1 / shape) > math.log1p(cv**2):
            low = shape
        else:
            high = shape
    return shape


@frozen
class Times:
    """Random times in days, given by their mean and coefficient of variation."""

    distribution: str
    mean: float
    cv: float

    @cached_property
    def shape(self) -> float:
        """The parameter that gives the CV. NaN where the distribution has none."""
        match self.distribution:
            case "uniform":
                return math.sqrt(3) * self.cv  # half the range, over the mean
            case "lognormal":
                return math.sqrt(math.log(1 + self.cv**2))
            case "gamma":
                return 1 / self.cv**2
            case "weibull":
                return weibull_shape(self.cv)
        return math.nan

    def at(self, random: Floats) -> Floats:
        """The inverse transform: the times t with F(t) = `random`."""
        mean, shape = self.mean, self.shape
        times: Any
        match self.distribution:
            case "exponential":
                times = -mean * np.log(1 - random)
            case "fixed":
                times = np.full(random.shape, mean)
            case "uniform":
                times = mean * (1 + shape * (2 * random - 1))
            case "lognormal":
                from scipy.special import ndtri

                times = mean * np.exp(shape * ndtri(random) - shape**2 / 2)
            case "gamma":
                from scipy.special import gammaincinv

                times = gammaincinv(shape, random) * (mean / shape)
            case _:
                times = mean * (-np.log(1 - random)) ** (1 / shape) / math.gamma(1 + 1 / shape)
        return np.asarray(times)


@frozen
class Instrument:
    name: str
    cycle: Times
    turnaround: Times
    servers: int = 1
    required: int = 1

    @cached_property
    def gap(self) -> Times:
        """The times between arrivals at the lab, from all the units in use."""
        return replace(self.cycle, mean=self.cycle.mean / self.required)

    @property
    def exponential(self) -> bool:
        return self.cycle.distribution == self.turnaround.distribution == "exponential"

    def stream(self, seed: int, *part: int) -> np.random.Generator:
        """Random numbers that depend on this name and `part`, and on no other row."""
        digest = hashlib.sha256(self.name.encode(errors="replace")).digest()
        key = (int.from_bytes(digest[:8]), *part)
        return np.random.Generator(np.random.PCG64(np.random.SeedSequence(seed, spawn_key=key)))


def random_pairs(streams: list[np.random.Generator], count: int) -> tuple[Floats, Floats]:
    """The next random numbers for cycles and for turnarounds, with a row for each stream.

    They have nine decimals and are never 0 or 1, so that a sheet holds them exactly.
    """
    pairs = np.empty((len(streams), count, 2))
    for stream, row in zip(streams, pairs, strict=True):
        stream.random(out=row)
    pairs *= RANDOM_STEPS
    np.floor(pairs, out=pairs)
    pairs += 0.5
    pairs /= RANDOM_STEPS
    return pairs[..., 0], pairs[..., 1]


@frozen
class Plan:
    arrivals: int
    runs: int
    warmup: int = 0
    seed: int = 1


def plan_of(study: Inputs) -> Plan:
    return Plan(int(study.arrivals), int(study.runs), int(study.warmup), int(study.seed))


def instruments_of(study: Inputs) -> list[Instrument]:
    def times(distribution: str, mean: float, cv: float) -> Times:
        return Times(distribution, float(mean), float(SET_CV.get(distribution, cv)))

    table = study.equipment
    cycles = map(times, table.cycle_distribution, table.cycle_days, table.cycle_cv)
    turnarounds = map(
        times, table.turnaround_distribution, table.turnaround_days, table.turnaround_cv
    )
    return list(
        map(
            Instrument,
            table.equipment,
            cycles,
            turnarounds,
            map(int, table.servers),
            map(int, table.required),
        )
    )
