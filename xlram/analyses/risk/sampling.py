"""Drawing the trials: Latin hypercubes, given rank correlations by Iman and Conover's method.

SciPy's own sampler is in `scipy.stats`, which takes a second to import.
"""

from collections.abc import Iterator
from functools import lru_cache
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from xlram.study.columns import Floats

BATCH = 10_000  # trials to a hypercube, so that memory does not grow with their number
LEAST_TRIALS_AN_INPUT = 10  # with fewer, chance correlations cannot be measured and taken out


def draw(correlations: Floats, trials: int, seed: int) -> Iterator[Floats]:
    """Batches of trials: a row of shares between 0 and 1 for each, with these rank correlations."""
    random = np.random.default_rng(seed)
    for done in range(0, trials, BATCH):
        count = min(BATCH, trials - done)
        ranks = _ranks(random.random((count, len(correlations))))
        if len(correlations) > 1:
            ranks = _correlated(ranks, correlations)
        yield (ranks + random.random(ranks.shape)) / count


def _ranks(columns: Floats) -> NDArray[np.intp]:
    ranks = np.empty(columns.shape, dtype=np.intp)
    np.put_along_axis(ranks, columns.argsort(axis=0), np.arange(len(columns))[:, None], axis=0)
    return ranks


@lru_cache(maxsize=2)
def _normal_scores(count: int) -> Floats:
    quantile = NormalDist().inv_cdf
    return np.array([quantile(rank / (count + 1)) for rank in range(1, count + 1)])


def _correlated(ranks: NDArray[np.intp], correlations: Floats) -> NDArray[np.intp]:
    count, inputs = ranks.shape
    scores = _normal_scores(count)[ranks]
    if count >= LEAST_TRIALS_AN_INPUT * inputs:
        by_chance = np.asarray(np.corrcoef(scores, rowvar=False))
        scores = np.asarray(np.linalg.solve(_root(by_chance), scores.T).T)
    # Normal variables with this correlation have the rank correlation that was asked for.
    return _ranks(scores @ _root(2 * np.sin(np.pi / 6 * correlations)))


def _root(matrix: Floats) -> Floats:
    """The symmetric square root. Unlike Cholesky's, it exists for a correlation of 1 too."""
    sizes, axes = np.linalg.eigh(matrix)
    return np.asarray(axes * np.sqrt(np.where(sizes > 1e-12, sizes, 0)) @ axes.T)
