"""What one analysis hands to another. Neither knows the other's names."""

from collections.abc import Callable, Sequence
from typing import Literal

from xlram.frozen import frozen
from xlram.study.columns import Floats
from xlram.words import Phrase, Ref


@frozen
class Evidence:
    """An interval in years that an analysis offers to the decision. Its value may be null."""

    basis: Phrase  # its key in JSON, the same in every language; it may quote a user's name
    label: Phrase
    years: Ref
    # A limit: overhaul by then, or the system is out of specification. An optimum: overhauling
    # then costs least.
    kind: Literal["limit", "optimum"] = "optimum"
    # What it says, given its years in words, as a clause that starts in lower case.
    reason: Callable[[Phrase], Phrase] | None = None
    only: Literal["standard", "published"] | None = None  # the one method that counts it
    published_years: Ref | None = None  # where the published method takes another figure


@frozen(kw_only=True)
class LifeCycleCosts:
    """What a fleet costs under each overhaul interval. The interval 0 is no overhaul."""

    # Columns, with a row for each interval.
    interval_years: Ref
    npv: Ref
    overhauls: Ref
    last_cycle_years: Ref  # from the last overhaul to retirement
    # Single figures, in years.
    start_age: Ref
    service_years: Ref


@frozen
class MethodChoice:
    """The input that says whether the figures offered are by the standard or published method."""

    method: Ref


@frozen
class FitUncertainty:
    """Outputs that were estimated together from data, and how far the truth may lie from them."""

    label: Phrase
    outputs: Sequence[Ref]
    parameters: int
    # From a row of independent shares between 0 and 1 for each trial, one for each parameter, to
    # a row of factors, one for each output.
    factors: Callable[[Floats], Floats]
