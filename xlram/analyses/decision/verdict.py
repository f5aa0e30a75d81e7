"""The decision in words: the answer, what sets it, and what it costs."""

from xlram.analyses.decision.sources import in_a_sentence
from xlram.analyses.decision.spec import Inputs, Outputs, Rules, Sources
from xlram.words import Either, Expression, Join, Phrase, Ref, Text

YEARS, LIMIT, STATED = Outputs.recommended_years, Outputs.earliest_limit_years, Inputs.limit_years
COSTS_UNUSED = Outputs.rival_years & ~Outputs.cheapest_npv
# The earliest limit, for the middle of a sentence.
LIMIT_CLAUSE = Either(
    Outputs.limit_from_evidence,
    Outputs.limit_reason,
    Text("the stated limit is {years} years", years=STATED),
)


def past(figure: Expression, limit: Expression) -> Expression:
    """There are both, and the figure is above the limit by more than rounding error."""
    return figure > limit * (Outputs.rounding + 1)


def _both(limit: Phrase, aim: Phrase) -> Phrase:
    return Text("{limit} and {optimum}.", limit=limit, optimum=aim)


def _alone(clause: Phrase) -> Phrase:
    return Text("{reason}.", reason=clause)


def _optimum(clause: Ref) -> Phrase:
    among = Text(", the lower median of {count} optima", count=Outputs.optimum_count)
    return Join([clause, Either(Outputs.optimum_count > 1, among)], "")


def _reason(results: Outputs) -> Phrase:
    stated = Text("The stated limit is {years} years", years=STATED)
    median = in_a_sentence(results, Outputs.median_years)
    of_vote = Either(
        STATED,
        _both(stated, Text("the median of the evidence is {years} years", years=median)),
        Text("The median of the evidence is {years} years.", years=median),
    )
    limit = Either(Outputs.limit_from_evidence, Outputs.limit_opening, stated)
    has_optimum = Outputs.optimum_count > 0
    of_each = Either(
        LIMIT,
        Either(has_optimum, _both(limit, _optimum(Outputs.optimum_reason)), _alone(limit)),
        Either(has_optimum, _alone(_optimum(Outputs.optimum_opening))),
    )
    passed = Either(
        Sources.overrun.in_any_row,
        Text("The interval exceeds a limit: {limit}.", limit=Outputs.limit_reason),
    )
    return Either(Outputs.by_median, Join([of_vote, passed]), of_each)


def _price() -> Phrase:
    years, share, saving = Outputs.rival_years, Outputs.rival_share, Outputs.rival_saving
    rival = Either(
        years.equals(0),
        Text("Doing without overhauls"),
        Text("An interval of {years} years", years=years),
    )
    longest, npv = Rules.longest[0], Outputs.recommended_npv
    is_barred = (longest & years.equals(0) & Outputs.limit_in_service) | past(years, longest)
    is_near = saving <= (npv - saving) * (Inputs.cost_tolerance + Outputs.rounding)
    barred = Text(
        "{rival} would save {share:.1%} ({amount:money}) over the life cycle, but exceeds the "
        "limit.",
        rival=rival,
        share=share,
        amount=saving,
    )
    near = Text(
        "{rival} would save {share:.1%} over the life cycle, too little to decide.",
        rival=rival,
        share=share,
    )
    plain = Text("{rival} would save {share:.1%} over the life cycle.", rival=rival, share=share)
    dearer = Either(is_barred, barred, Either(is_near, near, plain))
    return Either(
        npv,
        Either(share, dearer, Text("No costed alternative is cheaper.")),
        Either(COSTS_UNUSED, Text("This interval has not been costed.")),
    )


def _no_overhaul() -> Phrase:
    extra = Outputs.overhaul_extra
    dearer = Text(
        "The cheapest interval, {years} years, would cost {share:.1%} more over the life cycle.",
        years=Outputs.cheapest_years,
        share=extra,
    )
    too_late = Text(
        "The earliest limit, {limit:.1f} years, does not fall before retirement at {age} years.",
        limit=LIMIT,
        age=Outputs.retirement_years,
    )
    unforced = Either(LIMIT, too_late, Text("The study has no limit that calls for one."))
    return Join([Text("Do not overhaul."), Either(extra, dearer), unforced])


def verdict(study: Inputs, results: Outputs) -> Phrase:
    answer = Either(
        YEARS.equals(1),
        Text("Overhaul every year."),
        Text("Overhaul every {years} years.", years=YEARS),
    )
    undecided = Either(
        Outputs.unknown,
        Text("Interval: {status}.", status=YEARS),
        Text("No overhaul interval is recommended: no analysis finds one."),
    )
    return Either(
        YEARS,
        Join([answer, _reason(results), _price()]),
        Either(Rules.no_overhaul[0], _no_overhaul(), undecided),
    )
