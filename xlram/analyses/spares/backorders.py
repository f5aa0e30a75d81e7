"""Backorders of a Poisson or negative binomial pipeline: in closed form, and as tables."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from xlram.frozen import frozen
from xlram.study.columns import Floats

Counts: TypeAlias = NDArray[np.integer[Any]]

TAIL = 1e-12  # a table ends where the probabilities fall below this
NEARLY_POISSON = 1e-9  # 1 - mean / variance, below which the beta function gains nothing
LARGEST_PLAIN_MEAN = 500  # exp(mean) must not overflow
LONG_ROW = 200
NONE_KEPT = np.zeros(1, dtype=int)


@frozen
class Moments:
    """The mean of a count, and the excess of its variance over that mean: 0 if it is Poisson."""

    mean: Floats
    excess: Floats

    @classmethod
    def poisson(cls, mean: Floats) -> Moments:
        return cls(mean, np.zeros_like(mean))

    def __add__(self, other: Moments) -> Moments:
        return Moments(self.mean + other.mean, self.excess + other.excess)

    def __getitem__(self, index: Any) -> Moments:
        return Moments(self.mean[index], self.excess[index])

    def share(self, f: Floats) -> Moments:
        """A binomial share: its mean is f EBO, and its variance f (1 - f) EBO + f² VBO."""
        return Moments(f * self.mean, f * f * self.excess)

    @property
    def dispersion(self) -> Floats:
        """The negative binomial's q = 1 - mean / variance; 0 where a Poisson is used."""
        excess = np.where(self.mean > TAIL, np.maximum(self.excess, 0), 0)
        return excess / np.maximum(self.mean + excess, TAIL)


def backorders(pipeline: Moments, stock: Counts) -> Moments:
    """The moments of max(0, X - stock), from the tails of X and of its size-biased forms.

    >>> backorders(Moments.poisson(np.array([1.0, 4.0])), np.array([2, 7])).mean.round(4)
    array([0.1036, 0.0848])
    """
    mean, q, s = pipeline.mean, pipeline.dispersion, stock.astype(float)
    short, first, second = _tails(mean, q, s)
    first, second = mean * first, mean * (mean + q / (1 - q)) * second
    expected = np.maximum(first - s * short, 0)
    return Moments(expected, second - 2 * s * first + s * (s + 1) * short - expected**2)


def _tails(mean: Floats, q: Floats, s: Floats) -> Iterator[Floats]:
    from scipy.special import betainc, gammainc

    mean, q, s = np.broadcast_arrays(mean, q, s)
    wide = q > NEARLY_POISSON
    size = mean[wide] * (1 - q[wide]) / q[wide]
    for order in range(3):
        least = np.maximum(s + 1 - order, 1)
        chance = np.empty(mean.shape)
        chance[wide] = betainc(least[wide], size + order, q[wide])
        chance[~wide] = gammainc(least[~wide], mean[~wide])
        yield np.where(s < order, 1, chance)


def table_length(pipeline: Moments) -> int:
    """How many stock levels it takes to cover the longest of these pipelines."""
    return _length(float(pipeline.mean.max()), float(pipeline.dispersion.max()))


def _length(mean: float, q: float) -> int:
    count, bound = int(mean), 1.0
    while bound > TAIL:
        bound *= (mean * (1 - q) + count * q) / (count + 1)
        count += 1
    return count


def _accumulate(operation: np.ufunc, rows: Floats) -> None:
    """Running products or sums down the first axis, in place. NumPy's own are slow on long rows."""
    if rows[0].size < LONG_ROW:
        operation.accumulate(rows, axis=0, out=rows)
    else:
        for before, row in pairwise(rows):
            operation(before, row, out=row)


def gains(pipeline: Moments, kept: Counts) -> Floats:
    """P(X > kept + s) along a new last axis of s: the backorders that one more spare removes."""
    mean, q = pipeline.mean, pipeline.dispersion
    counts = np.arange(_length(float(mean.max()), float(q.max())))
    # With the counts on the first axis, each step below works on one long row of pipelines.
    terms = np.array([counts, np.ones(len(counts))]) / (counts + 1)
    weights = np.einsum("kn,k...->n...", terms, np.array([q, mean * (1 - q)]))
    if mean.max() <= LARGEST_PLAIN_MEAN:
        at_zero = 1.0
        _accumulate(np.multiply, weights)
    else:
        with np.errstate(divide="ignore"):
            logs = np.cumsum(np.log(weights), axis=0)
        peak = np.maximum(logs.max(axis=0), 0)
        at_zero, weights = np.exp(-peak), np.exp(logs - peak)
    _accumulate(np.add, weights[::-1])
    weights *= 1 / (at_zero + weights[0])
    chances: Floats = weights.transpose(*range(1, weights.ndim), 0)
    if not kept.any():
        return chances
    levels = np.broadcast_to(kept[..., None] + counts, chances.shape)
    shifted = np.take_along_axis(chances, np.minimum(levels, len(counts) - 1), axis=-1)
    return np.where(levels < len(counts), shifted, 0)


def backorder_table(pipeline: Moments, kept: Counts = NONE_KEPT) -> Moments:
    """The moments of the backorders along a new last axis of spares added to those kept."""
    expected = sums_from_end(gains(pipeline, kept))
    return Moments(expected, 2 * (sums_from_end(expected) - expected) - expected**2)


def sums_from_end(terms: Floats) -> Floats:
    """Each term plus all later ones. Small sums keep their digits, unlike total - cumsum."""
    return np.cumsum(terms[..., ::-1], axis=-1)[..., ::-1]
