"""Goals and estimates, which analyses offer and the Summary sets side by side."""

from dataclasses import dataclass
from typing import Literal

from xlram.words import Ref

Measure = Literal["ao", "mtbf", "mttr", "mission_reliability", "readiness"]


@dataclass(frozen=True)
class Goal:
    """What the programme demands of a measure. Of several, the last that has a value counts."""

    measure: Measure
    value: Ref


@dataclass(frozen=True)
class Estimate:
    """What the design or the plan achieves. Of several, the last that has a value counts."""

    measure: Measure
    value: Ref
