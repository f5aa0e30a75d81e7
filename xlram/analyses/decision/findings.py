"""What the decision refuses and remarks on."""

from collections.abc import Iterator

from xlram.analyses.decision.sources import evidence, fleet_costs
from xlram.analyses.decision.spec import Inputs, Outputs, Sources
from xlram.analyses.decision.verdict import COSTS_UNUSED, LIMIT, LIMIT_CLAUSE, YEARS, past
from xlram.analyses.paired_inputs import both_or_neither
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding, methods_differ
from xlram.study.offers import Evidence, LifeCycleCosts
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Either, Phrase, Ref, Text

FAR = 2  # times


def _something_to_decide_by(study: Inputs) -> Iterator[Problem]:
    offered = {kind for analysis in study.context.study.analyses for kind in analysis.steps.offers}
    if not (
        study.has(Inputs.evidence)
        or study.has(Inputs.costs)
        or offered & {Evidence, LifeCycleCosts}
    ):
        cause = Text("The decision has neither evidence nor costs.")
        remedy = Text("Fill in this table, decision_costs, or an analysis that gives an interval.")
        yield Problem(Inputs.evidence.name, cause, remedy)


RULES: list[Rule | CodedRule[Inputs]] = [
    CodedRule(_something_to_decide_by, rests_on=[]),
    *both_or_neither(Inputs.fleet_size, Inputs.overhaul_months),
]


def _past_limit(results: Outputs, offered: list[Evidence]) -> Finding:
    def limit(row: int) -> Phrase:
        return Text(
            "{basis} ({years:.2f} years)", basis=offered[row].label, years=Sources.limit[row]
        )

    no_limits = [
        row for row, each in enumerate(offered) if each.kind != "limit" or each.only == "published"
    ]
    message = Text(
        "The recommended {years} years is past these limits: {limits}. The system would be out of "
        "specification before its overhaul. The standard rule keeps to them.",
        years=YEARS,
        limits=named_rows(results, Sources.overrun, limit, no_limits),
    )
    return Finding("past_limit", message, when=Sources.overrun.in_any_row, leads=True)


def _fleet_ages(age: Ref) -> Iterator[Finding]:
    """Where the fleet's own ages pass a limit, whatever the interval."""
    overdue, cycle = past(age, LIMIT), Outputs.last_cycle_years
    message = Text(
        "An overhaul is overdue: the fleet's age is already {age} years, and {limit}.",
        age=age,
        limit=LIMIT_CLAUSE,
    )
    yield Finding("overdue", message, when=overdue)
    message = Text(
        "The overhaul cannot wait for the end of the first year, where the costs place it: the "
        "fleet's age is {age} years, and {limit}.",
        age=age,
        limit=LIMIT_CLAUSE,
    )
    yield Finding("due_now", message, when=(age > 0) & ~overdue & past(age + 1, LIMIT))
    message = Text(
        "The costs leave out a late overhaul, so the last cycle runs for {cycle} years, but "
        "{limit}. Lower the least life left after an overhaul to pay for it.",
        cycle=cycle,
        limit=LIMIT_CLAUSE,
    )
    yield Finding("last_cycle_past_limit", message, when=past(cycle, LIMIT) & past(cycle, YEARS))


def _retirement_unknown() -> Finding:
    """Costs from elsewhere give no age at retirement, so any limit is taken to fall in service."""
    margin = Inputs.cost_tolerance + Outputs.rounding + 1
    only_forced = (
        LIMIT & ~Outputs.as_published & (Outputs.cheapest_npv > Outputs.without_npv * margin)
    )
    message = Text(
        "Only the limit of {limit} years calls for an overhaul, and the costs from elsewhere do "
        "not say when the fleet retires. If it retires before that age, do not overhaul: that "
        "costs less.",
        limit=LIMIT,
    )
    return Finding("retirement_unknown", message, when=only_forced)


def _methods_differ() -> list[Finding]:
    chosen, other = (
        Either(years, Text("{years} years", years=years), Text("no overhaul"))
        for years in (YEARS, Outputs.other_method_years)
    )
    published = Outputs.as_published
    message = Text(
        "The standard rule, which keeps to every limit, gives {standard}. The published rule, a "
        "vote of all the evidence, gives {published}.",
        standard=Either(published, other, chosen),
        published=Either(published, chosen, other),
    )
    differ = (YEARS | Outputs.other_method_years) & ~YEARS.equals(Outputs.other_method_years)
    return methods_differ(message, differ, published)


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    offered, fleet = evidence(study), fleet_costs(study)
    if offered:
        yield _past_limit(results, offered)
    if fleet:
        yield from _fleet_ages(fleet.start_age)
    elif study.costs:
        yield _retirement_unknown()
    yield from _methods_differ()
    message = Text(
        "Every option allowed costs more than doing without overhauls, so cost alone does not "
        "justify one."
    )
    yield Finding(
        "overhaul_does_not_pay", message, when=past(Outputs.cheapest_npv, Outputs.without_npv)
    )
    if offered:
        empty = Sources.counts & ~Sources.counted
        message = Text(
            "The decision leaves out what found no interval: {sources}.",
            sources=named_rows(results, empty, lambda row: offered[row].label),
        )
        yield Finding("evidence_without_optimum", message, when=empty.in_any_row & ~Outputs.unknown)
    earliest, latest = Outputs.earliest_years, Outputs.latest_aim_years
    message = Text(
        "The evidence disagrees: one basis gives {earliest:.2f} years, and another over twice "
        "that, {latest:.2f}. Check both before relying on the interval.",
        earliest=earliest,
        latest=latest,
    )
    yield Finding("evidence_disagrees", message, when=past(latest, earliest * FAR))
    message = Text(
        "The recommended {years} years is far from all the evidence ({earliest:.2f} to "
        "{latest:.2f} years). Review the intervals that are costed, and the limit.",
        years=YEARS,
        earliest=earliest,
        latest=latest,
    )
    yield Finding(
        "far_from_evidence",
        message,
        when=latest & (past(YEARS, latest * FAR) | past(earliest, YEARS * FAR)),
    )
    message = Text(
        "No costed interval has an overhaul and lies within the limit, so cost plays no part."
    )
    yield Finding("no_options", message, when=COSTS_UNUSED)
    message = Text(
        "An overhaul takes as long as the interval, or longer, so the float is the whole fleet or "
        "more."
    )
    yield Finding(
        "overhaul_outlasts_interval", message, when=Outputs.float_mean >= Inputs.fleet_size
    )
    if study.costs and fleet:
        message = Text("The decision uses the costs from elsewhere, not the O&S cost analysis.")
        yield Finding("unused_input", message, when=Inputs.costs.given)
