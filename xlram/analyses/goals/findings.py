"""What the RAM goals analysis concludes and remarks on."""

from collections.abc import Callable, Iterator

from xlram.analyses.goals.outputs import (
    MCTBF_ROW,
    Conditions,
    Outputs,
    Profile,
    RamValues,
    Readiness,
    Requirements,
    Times,
)
from xlram.analyses.goals.spec import Inputs
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding, Level, methods_differ
from xlram.words import Either, Expression, Join, Phrase, Ref, Text
from xlram.words.evaluation import truth
from xlram.words.expressions import in_row

MOST_IN_HEADLINE = 4
MOST_REMARKED_SINGLY = 6  # scenarios; more than these share one finding of each kind
_NEEDED, _FLEET, _AO = Outputs.required_up, Inputs.fleet_size, Outputs.ao_used
_MCTBF = Requirements.value[MCTBF_ROW]
_COUNTS_DIFFER = ~Readiness.min_up.equals(Readiness.other_min_up)
_ABOVE, _BELOW = Outputs.sum_tolerance + 1, Outputs.sum_tolerance * -1 + 1  # beyond rounding


# For a finding about many scenarios, once an edit has cleared the one that it quotes.
_IN_SHORT = {
    "infeasible": Text("Preventive maintenance alone takes more down time than Ao allows."),
    "requirement_misses_scenario": Text("The required McTBF is too low to reach the Ao."),
    "overworked": Text("The operating time is more than a unit is up."),
    "activities_differ": Text("The activities do not sum to the scenario's own hours."),
    "over_budget": Text("The activities hold more down time than Ao allows."),
    "tree_differs": Text("The delay tree does not give the ALDT that is used."),
    "mission_stricter": Text("Mission reliability asks more than availability does."),
}


def percent(results: Outputs, ref: Ref) -> Text:
    """A share with enough decimals that one just short of 100% does not read as 100%."""
    rest = 1 - (results.context.at(ref) or 0)
    if 0 < rest < 1e-4:
        return Text("{share:.6%}", share=ref)
    return Text("{share:.3%}", share=ref) if 0 < rest < 0.01 else Text("{share:.1%}", share=ref)


def verdict(study: Inputs, results: Outputs) -> Phrase:
    ao = percent(results, _AO)
    derived = Text(
        "Require an operational availability of {ao}: that keeps at least {needed:.0f} of "
        "{fleet:.0f} units up with {confidence} probability.",
        needed=_NEEDED,
        fleet=_FLEET,
        confidence=percent(results, Inputs.confidence),
        ao=ao,
    )
    given = Text(
        "With the operational availability set to {ao}, at least {needed:.0f} of {fleet:.0f} "
        "units are up with {reached} probability.",
        ao=ao,
        needed=_NEEDED,
        fleet=_FLEET,
        reached=percent(results, Outputs.readiness_reached),
    )
    unmet = Text(
        "That cannot be met in {count:.0f} of the scenarios: preventive maintenance alone keeps "
        "Ao below {highest:.2%}.",
        count=RamValues.failures.blank.total,
        highest=Outputs.highest_ao,
    )
    met = Text(
        "With an MTTR of {mttr:.2f} hours, that takes at least {mctbf:.1f} operating hours "
        "between failures (McTBF) in {scenario}. Shorter repairs or delays would lower that need.",
        mttr=Inputs.mttr,
        mctbf=_MCTBF,
        scenario=Requirements.scenario[MCTBF_ROW],
    )
    return Join([Either(Inputs.ao, given, derived), Either(RamValues.failures.blank, unmet, met)])


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    rows = range(min(len(study.scenarios), MOST_IN_HEADLINE))
    return [_NEEDED, _AO, *(RamValues.mctbf[row] for row in rows)]


def _infeasible(row: int) -> Text:
    return Text(
        "The goal cannot be met in {scenario}: Ao allows {down:.1f} hours down, and preventive "
        "maintenance takes {preventive:.1f}. With no failures at all, Ao would be {highest:.2%} "
        "and the probability of readiness {readiness:.2%}. Lower the goal, or cut preventive time.",
        scenario=RamValues.scenario[row],
        down=RamValues.down_hours[row],
        preventive=Times.preventive_hours[row],
        highest=RamValues.highest_ao[row],
        readiness=Conditions.highest_readiness[row],
    )


def _overworked(row: int) -> Text:
    return Text(
        "{scenario} needs {operating:.1f} operating hours, but at this Ao a unit is up for only "
        "{up:.1f}. The scenario needs a higher Ao.",
        scenario=RamValues.scenario[row],
        operating=Times.operating_hours[row],
        up=Times.up_hours[row],
    )


def _activities_differ(row: int) -> Text:
    return Text(
        "The activities of {scenario} sum to {summed:.3f} hours, {summed_operating:.3f} of them "
        "operating. Its own row gives {total:.3f} and {operating:.3f}, which are used.",
        scenario=RamValues.scenario[row],
        summed=Profile.total_hours[row],
        summed_operating=Profile.operating_hours[row],
        total=Times.total_hours[row],
        operating=Times.operating_hours[row],
    )


def _over_budget(row: int) -> Text:
    return Text(
        "The activities of {scenario} hold {summed:.2f} hours down, but Ao allows {down:.2f}.",
        scenario=RamValues.scenario[row],
        summed=Profile.down_hours[row],
        down=RamValues.down_hours[row],
    )


def _tree_differs(row: int) -> Text:
    return Text(
        "The delay tree of {scenario} gives an ALDT of {tree:.2f} hours. Its own row gives "
        "{given:.2f}, which is used; clear that cell to use the tree.",
        scenario=RamValues.scenario[row],
        tree=Conditions.tree_hours[row],
        given=RamValues.aldt_hours[row],
    )


def _mission_stricter(row: int) -> Text:
    return Text(
        "In {scenario}, mission reliability asks more than availability does. A unit that just "
        "meets that scenario's McTBF ends {reached:.1%} of missions without a failure; the goal "
        "is {goal:.1%}.",
        scenario=RamValues.scenario[row],
        reached=Conditions.mctbf_reliability[row],
        goal=Inputs.mission_reliability,
    )


def _requirement_misses(row: int) -> Text:
    return Text(
        "The required McTBF of {required:.1f} hours is below the {needed:.1f} that {scenario} "
        "needs. A unit that just meets the contract would have an Ao of {reached:.1%} there, not "
        "{ao:.1%}. To reach the Ao in every scenario, require {greatest:.1f} hours.",
        required=_MCTBF,
        needed=RamValues.mctbf[row],
        scenario=RamValues.scenario[row],
        reached=Conditions.ao_at_requirement[row],
        ao=_AO,
        greatest=Requirements.greatest[MCTBF_ROW],
    )


def _differs(derived: Ref, used: Ref) -> Expression:
    return (derived > used * _ABOVE) | (derived < used * _BELOW)


def _on_the_scenarios(study: Inputs, results: Outputs) -> Iterator[Finding]:
    def each(
        code: str, words: Callable[[int], Text], when: Expression, level: Level = "warning"
    ) -> list[Finding]:
        if (count := len(study.scenarios)) <= MOST_REMARKED_SINGLY:
            return [Finding(code, words(row), level, in_row(when, row)) for row in range(count)]
        first = int(truth(when, results.context).argmax())
        example = Either(in_row(when, first), words(first), _IN_SHORT[code])
        affected = Text(
            "Scenarios affected: {names}.", names=named_rows(results, when, RamValues.scenario)
        )
        return [Finding(code, Join([example, affected]), level, when)]

    yield from each("infeasible", _infeasible, RamValues.failures.blank)
    yield from each(
        "requirement_misses_scenario", _requirement_misses, RamValues.mctbf > _MCTBF * _ABOVE
    )
    yield from each("overworked", _overworked, Times.operating_hours > Times.up_hours * _ABOVE)
    if study.activities:
        total, operating = (
            _differs(Profile.total_hours, Times.total_hours),
            _differs(Profile.operating_hours, Times.operating_hours),
        )
        yield from each("activities_differ", _activities_differ, total | operating)
        yield from each(
            "over_budget", _over_budget, Profile.down_hours > RamValues.down_hours * _ABOVE
        )
    if study.delays:
        yield from each(
            "tree_differs", _tree_differs, _differs(Conditions.tree_hours, RamValues.aldt_hours)
        )
    yield from each(
        "mission_stricter",
        _mission_stricter,
        Conditions.mctbf_reliability < Inputs.mission_reliability * _BELOW,
        "info",
    )


def _methods_differ(results: Outputs) -> Phrase:
    def counts(row: int) -> Text:
        return Text(
            "{category} takes {count:.0f} units, with {chance:.2%} probability (not {other:.0f}, "
            "with {other_chance:.2%})",
            chance=Readiness.probability[row],
            other_chance=Readiness.other_probability[row],
            category=Readiness.category[row],
            count=Readiness.min_up[row],
            other=Readiness.other_min_up[row],
        )

    rows = named_rows(results, _COUNTS_DIFFER, counts)
    return Either(
        Outputs.published,
        Text(
            "The published method rounds each readiness category's count down, which flatters "
            "readiness: {rows}. The standard method rounds up.",
            rows=rows,
        ),
        Text(
            "Each readiness category's count is rounded up, where the published method rounds "
            "down: {rows}.",
            rows=rows,
        ),
    )


def method_name(other: bool) -> Phrase:
    published = ~Outputs.published if other else Outputs.published
    return Either(published, Text("Published method"), Text("Standard method"))


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    yield from _on_the_scenarios(study, results)
    yield Finding(
        "readiness_short",
        Text(
            "The Ao used, {ao:.4%}, is below the {required:.4%} that readiness requires. Enough "
            "units are up with a probability of {reached:.2%}, not {confidence:.2%}.",
            ao=_AO,
            required=Outputs.required_ao,
            reached=Outputs.readiness_reached,
            confidence=Inputs.confidence,
        ),
        when=Outputs.required_ao > _AO * _ABOVE,
    )
    notable = Outputs.notable_change - Outputs.notable_change * Outputs.required_ao
    yield Finding(
        "ao_rounding",
        Text(
            "Rounding Ao from {required:.4%} to {ao:.1%} changes the down time allowed by more "
            "than {change:.0%}. The standard method does not round it.",
            required=Outputs.required_ao,
            ao=_AO,
            change=Outputs.notable_change,
        ),
        when=Outputs.published
        & ((_AO - Outputs.other_ao > notable) | (Outputs.other_ao - _AO > notable)),
    )
    yield from methods_differ(_methods_differ(results), _COUNTS_DIFFER, Outputs.published)
    yield Finding(
        "uncategorized",
        Text(
            "No category begins at 0, so the fleet is below them all with a probability of "
            "{probability:.2%}.",
            probability=Outputs.uncategorized,
        ),
        "info",
        Outputs.uncategorized,
    )
