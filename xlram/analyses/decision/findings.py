"""What the decision refuses, concludes and remarks on."""

from collections.abc import Iterator

from xlram.analyses.decision.sources import evidence, informs_the_decision
from xlram.analyses.decision.spec import EMPTY, OVERRUN, SOURCES
from xlram.analyses.decision.verdict import YEARS, limit_clause
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Either, Phrase, Ref, Text


def _something_to_decide_by(values: Results) -> Iterator[Problem]:
    own = values.has("decision_evidence") or values.has("decision_costs")
    if not own and not any(map(informs_the_decision, values.study.analyses)):
        yield Problem(
            "decision_evidence",
            Text("The decision has neither evidence nor costs."),
            Text("Fill in this table, decision_costs, or an analysis that gives an interval."),
        )


def _float_has_both_inputs(values: Results) -> Iterator[Problem]:
    pair = ("decision_fleet_size", "decision_overhaul_months")
    for given, other in (pair, pair[::-1]):
        if values.has(given) and not values.has(other):
            cause = Text("The maintenance float needs this as well as {other}.", other=given)
            yield Problem(other, cause, Text("Fill in both, or neither."))


RULES = (_something_to_decide_by, _float_has_both_inputs)


def _limit_remarks(values: Results) -> Iterator[Finding]:
    offered = evidence(values)

    def limit(row: int) -> Phrase:
        years = Ref(SOURCES.name, row, "limit")
        return Text("{basis} ({years:.2f} years)", basis=offered[row].label, years=years)

    if offered:
        yield Finding(
            "past_limit",
            Text(
                "The recommended {years} years is past these limits: {limits}. The system would "
                "be out of specification before its overhaul. The standard rule keeps to them.",
                years=YEARS,
                limits=OVERRUN.named(values, limit),
            ),
            when=OVERRUN.some,
        )
    if "cost_totals" not in values:
        return
    yield Finding(
        "overdue",
        Text(
            "An overhaul is overdue: the fleet's age is already {age} years, and {limit}.",
            age=Ref("cost_start_age"),
            limit=limit_clause(),
        ),
        when=Ref("decision_overdue"),
    )
    yield Finding(
        "due_now",
        Text(
            "The overhaul cannot wait for the end of the first year, where the costs place it: "
            "the fleet's age is {age} years, and {limit}.",
            age=Ref("cost_start_age"),
            limit=limit_clause(),
        ),
        when=Ref("decision_due_now"),
    )
    yield Finding(
        "last_cycle_past_limit",
        Text(
            "The costs leave out a late overhaul, so the last cycle runs for {cycle} years, but "
            "{limit}. Lower the least life left after an overhaul to pay for it.",
            cycle=Ref("decision_last_cycle_years"),
            limit=limit_clause(),
        ),
        when=Ref("decision_last_cycle_overruns"),
    )


def _methods_differ() -> Finding:
    def advice(years: Ref) -> Phrase:
        return Either(years, Text("{years} years", years=years), Text("no overhaul"))

    chosen, other = advice(YEARS), advice(Ref("decision_other_method_years"))
    published = Ref("decision_as_published")
    message = Text(
        "The standard rule, which keeps to every limit, gives {standard}. The published rule, a "
        "vote of all the evidence, gives {published}.",
        standard=Either(published, other, chosen),
        published=Either(published, chosen, other),
    )
    return Finding("methods_differ", message, when=Ref("decision_methods_differ"))


def findings(values: Results) -> Iterator[Finding]:
    earliest, latest = Ref("decision_earliest_years"), Ref("decision_latest_aim_years")
    yield from _limit_remarks(values)
    yield _methods_differ()
    yield Finding(
        "overhaul_does_not_pay",
        Text(
            "Every option allowed costs more than doing without overhauls, so cost alone does "
            "not justify one."
        ),
        when=Ref("decision_does_not_pay"),
    )
    if offered := evidence(values):
        yield Finding(
            "evidence_without_optimum",
            Text(
                "The decision leaves out what found no interval: {sources}.",
                sources=EMPTY.named(values, lambda row: offered[row].label),
            ),
            when=EMPTY.some,
        )
    yield Finding(
        "evidence_disagrees",
        Text(
            "The evidence disagrees: one basis gives {earliest:.2f} years, and another over twice "
            "that, {latest:.2f}. Check both before relying on the interval.",
            earliest=earliest,
            latest=latest,
        ),
        when=Ref("decision_disagrees"),
    )
    yield Finding(
        "far_from_evidence",
        Text(
            "The recommended {years} years is far from all the evidence ({earliest:.2f} to "
            "{latest:.2f} years). Review the intervals that are costed, and the limit.",
            years=YEARS,
            earliest=earliest,
            latest=latest,
        ),
        when=Ref("decision_outside"),
    )
    yield Finding(
        "no_options",
        Text(
            "No costed interval has an overhaul and lies within the limit, so cost plays no part."
        ),
        when=Ref("decision_costs_unused"),
    )
    yield Finding(
        "overhaul_outlasts_interval",
        Text(
            "An overhaul takes as long as the interval, or longer, so the float is the whole "
            "fleet or more."
        ),
        when=Ref("decision_always_away"),
    )
    if values.has("decision_costs") and values.has("cost_totals"):
        yield Finding(
            "unused_input",
            Text("The decision uses the costs from elsewhere, not the O&S cost analysis."),
        )
