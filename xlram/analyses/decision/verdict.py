"""The decision in words: the answer, what sets it, and what it costs."""

from xlram.analyses.decision.sources import in_a_sentence
from xlram.analyses.decision.spec import OVERRUN, RULES
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

YEARS = Ref("decision_recommended_years")
LIMIT = Ref("decision_earliest_limit_years")
STATED = Ref("decision_limit_years")


def limit_clause() -> Phrase:
    """The earliest limit, for the middle of a sentence."""
    stated = Text("the stated limit is {years} years", years=STATED)
    return Either(Ref("decision_limit_from_evidence"), Ref("decision_limit_reason"), stated)


def _both(limit: Phrase, aim: Phrase) -> Phrase:
    return Text("{limit} and {optimum}.", limit=limit, optimum=aim)


def _alone(clause: Phrase) -> Phrase:
    return Text("{reason}.", reason=clause)


def _optimum(clause: str) -> Phrase:
    count = Ref("decision_optimum_count")
    among = Text(", the lower median of {count} optima", count=count)
    return Join([Ref(clause), Either(count, among)], "")


def _reason(values: Results) -> Phrase:
    stated = Text("The stated limit is {years} years", years=STATED)
    median = in_a_sentence(values, Ref("decision_median_years"))
    of_vote = Either(
        STATED,
        _both(stated, Text("the median of the evidence is {years} years", years=median)),
        Text("The median of the evidence is {years} years.", years=median),
    )
    limit = Either(Ref("decision_limit_from_evidence"), Ref("decision_limit_opening"), stated)
    has_optimum = Ref("decision_has_optimum")
    of_each = Either(
        LIMIT,
        Either(has_optimum, _both(limit, _optimum("decision_optimum_reason")), _alone(limit)),
        Either(has_optimum, _alone(_optimum("decision_optimum_opening"))),
    )
    passed = Text("The interval passes a limit: {limit}.", limit=Ref("decision_limit_reason"))
    return Either(Ref("decision_by_median"), Join([of_vote, Either(OVERRUN.some, passed)]), of_each)


def _price() -> Phrase:
    share = Ref("decision_rival_share")
    rival = Either(
        Ref("decision_rival_is_none"),
        Text("Doing without overhauls"),
        Text("An interval of {years} years", years=Ref("decision_rival_years")),
    )
    barred = Text(
        "{rival} would save {share:.1%} ({amount:money}) over the life cycle, but passes the "
        "limit.",
        rival=rival,
        share=share,
        amount=Ref("decision_rival_saving"),
    )
    near = Text(
        "{rival} would save {share:.1%} over the life cycle, too little to decide.",
        rival=rival,
        share=share,
    )
    plain = Text("{rival} would save {share:.1%} over the life cycle.", rival=rival, share=share)
    dearer = Either(
        Ref("decision_rival_barred"), barred, Either(Ref("decision_rival_near"), near, plain)
    )
    return Either(
        Ref("decision_recommended_npv"),
        Either(share, dearer, Text("No costed alternative is cheaper.")),
        Either(Ref("decision_costs_unused"), Text("This interval has not been costed.")),
    )


def _no_overhaul() -> Phrase:
    extra = Ref("decision_overhaul_extra")
    dearer = Text(
        "The cheapest interval, {years} years, would cost {share:.1%} more over the life cycle.",
        years=Ref("decision_cheapest_years"),
        share=extra,
    )
    too_late = Text(
        "The earliest limit, {limit:.1f} years, does not fall before retirement at {age} years.",
        limit=LIMIT,
        age=Ref("decision_retirement_years"),
    )
    unforced = Either(LIMIT, too_late, Text("The study has no limit that calls for one."))
    return Join([Text("Do not overhaul."), Either(extra, dearer), unforced])


def verdict(values: Results) -> Phrase:
    answer = Either(
        Ref("decision_yearly"),
        Text("Overhaul every year."),
        Text("Overhaul every {years} years.", years=YEARS),
    )
    undecided = Either(
        Ref("decision_no_basis"),
        Text("No overhaul interval is recommended: no analysis finds one."),
        Text("Interval: {status}.", status=YEARS),
    )
    return Either(
        YEARS,
        Join([answer, _reason(values), _price()]),
        Either(Ref(RULES.name, 0, "no_overhaul"), _no_overhaul(), undecided),
    )
