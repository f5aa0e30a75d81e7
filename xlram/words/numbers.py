"""Numbers in sentences, worded the way a sheet's FIXED and ROUND word them."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal

from xlram.frozen import frozen

MOST_DECIMALS = 15
_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def decimals_for(value: float, least: int, significant: int = 2) -> int:
    """At least `least` decimals, and more where a small value would otherwise read as 0."""
    if value == 0 or value == round(value):
        return least
    return min(max(least, significant - 1 - math.floor(math.log10(abs(value)))), MOST_DECIMALS)


def money_power(largest: float) -> int:
    """The power of a thousand in which an amount keeps three to six digits."""
    return 3 if abs(largest) >= 1e10 else 2 if abs(largest) >= 1e7 else 0


@frozen
class Shape:
    """How one number is shown: times 10 to the `shift`, to `decimals` places, then `suffix`."""

    decimals: int
    shift: int = 0
    suffix: str = ""
    trimmed: bool = False  # no trailing zeros and no separators, as in 6, 5.5 or 2028

    def show(self, value: float) -> str:
        # A sheet rounds halves away from zero, on 15 significant digits.
        exact = Decimal(f"{value:.15g}").scaleb(self.shift)
        rounded = _WIDE.plus(exact.quantize(Decimal(1).scaleb(-self.decimals), context=_WIDE))
        digits = f"{rounded.normalize(_WIDE):f}" if self.trimmed else f"{rounded:,f}"
        return digits + self.suffix


def shape_of(spec: str, value: float) -> Shape:
    """The shape for a format such as `.2f` or `.1%`, or for none."""
    if not spec:
        decimals = decimals_for(value, 2, significant=4)
        if 0 < abs(value) < 1e-4 or abs(value) >= 1e4:  # a sheet would turn to 1E-05 or drop commas
            return Shape(0 if value == round(value) else decimals)
        return Shape(decimals, trimmed=True)
    least = int(spec[1:-1])
    if spec.endswith("%"):
        return Shape(min(decimals_for(value * 100, least, 1), least + 4), shift=2, suffix="%")
    return Shape(decimals_for(value, least))
