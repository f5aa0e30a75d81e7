"""Goals and estimates, which analyses offer and the Summary sets side by side."""

from typing import Literal

from xlram.frozen import frozen
from xlram.words import Ref

Measure = Literal["ao", "mtbf", "mttr", "mission_reliability", "readiness"]


@frozen
class Goal:
    """What the programme demands of a measure. Of several, the last that has a value counts."""

    measure: Measure
    value: Ref


@frozen
class Estimate:
    """What the design or the plan achieves. Of several, the last that has a value counts."""

    measure: Measure
    value: Ref
