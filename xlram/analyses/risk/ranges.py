"""An uncertain input's distribution, from its low, most likely and high values."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from xlram.analyses.roots import roots
from xlram.frozen import frozen
from xlram.study.columns import Floats

PEAKED = ("triangular", "pert")
UNBOUNDED = ("normal", "lognormal")
PERT_WEIGHT = 4
LEAST_SHARE = 1e-11  # keeps a draw off the infinite ends, and off a limit that is not allowed


def standard_quantiles(distribution: str, peak: float, shares: Floats) -> Floats:
    """Quantiles of the standard normal, or of a distribution from 0 to 1 with this peak.

    PERT is the beta distribution with parameters 1 + 4 x peak and 1 + 4 x (1 - peak).
    """
    if distribution == "uniform":
        return shares
    if distribution == "triangular":
        falling = 1 - np.sqrt((1 - shares) * (1 - peak))
        return np.where(shares < peak, np.sqrt(shares * peak), falling)
    from scipy.special import betaincinv, ndtri

    if distribution == "pert":
        return betaincinv(1 + PERT_WEIGHT * peak, 1 + PERT_WEIGHT * (1 - peak), shares)
    return ndtri(np.clip(shares, LEAST_SHARE, 1 - LEAST_SHARE))


@frozen
class Range:
    """`coverage` of the distribution lies between `low` and `high`, with equal tails outside."""

    low: float
    peak: float  # only of a triangular or PERT distribution
    high: float
    distribution: str
    whole: bool = False
    coverage: float = 1
    allows: Callable[[float], bool] = lambda value: True  # it must allow `low` and `high`

    def quantiles(self, shares: Floats) -> Floats:
        """The values below which these shares of the allowed draws lie.

        >>> Range(0, 0, 10, "triangular").quantiles(np.array([0, 0.75, 1])).tolist()
        [0.0, 5.0, 10.0]
        """
        first, last = self._allowed_shares
        return self._uncut(first + (last - first) * shares)

    @property
    def redrawn(self) -> float:
        """The share of draws that the input does not allow."""
        first, last = self._allowed_shares
        return 1 - (last - first)

    @property
    def _ends(self) -> Floats:
        return np.array([(1 - self.coverage) / 2, (1 + self.coverage) / 2])

    @cached_property
    def _standard_peak(self) -> float:
        """The peak that lies as far between the standard quantiles as ours between the ends."""
        wanted = (self.peak - self.low) / (self.high - self.low) if self.high > self.low else 0
        if self.coverage == 1 or self.distribution not in PEAKED:
            return wanted

        def excess(peak: Floats) -> tuple[float, float]:
            low, high = standard_quantiles(self.distribution, float(peak), self._ends)
            return (peak - low) / (high - low) - wanted, np.nan

        return float(roots(excess, 0, 1))

    def _uncut(self, shares: Floats) -> Floats:
        low, high = standard_quantiles(self.distribution, self._standard_peak, self._ends)
        between = (standard_quantiles(self.distribution, self._standard_peak, shares) - low) / (
            high - low
        )
        if self.distribution == "lognormal":
            drawn = self.low * (self.high / self.low) ** between
        else:
            drawn = self.low + (self.high - self.low) * between
        if self.coverage == 1:
            drawn = np.clip(drawn, self.low, self.high)
        return np.asarray(np.floor(drawn + 0.5) if self.whole else drawn)

    @cached_property
    def _allowed_shares(self) -> tuple[float, float]:
        """Drawing again until a value is allowed is the same as drawing between these shares."""

        def allowed(share: float | Floats) -> bool:
            return self.allows(float(self._uncut(np.asarray(share))))

        def edge(end: int) -> float:
            if allowed(end):
                return end
            inward = 1 - 2 * end
            found = roots(
                lambda share: (inward if allowed(share) else -inward, np.nan), *sorted([end, 0.5])
            )
            return float(found) + inward * LEAST_SHARE

        return edge(0), edge(1)
