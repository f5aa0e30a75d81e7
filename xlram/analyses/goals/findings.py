"""What the RAM goals analysis concludes and remarks on."""

from collections.abc import Callable, Iterator

from xlram.analyses.goals.outputs import MCTBF_ROW
from xlram.study.columns import row_count
from xlram.study.findings import Finding, Level
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_IN_HEADLINE = 4
MOST_REMARKED_SINGLY = 6  # scenarios; more than these share one finding of each kind
_NEEDED, _FLEET, _AO = Ref("goals_required_up"), Ref("goals_fleet_size"), Ref("goals_ao_used")


def percent(values: Results, ref: Ref) -> Text:
    """A share with enough decimals that one just short of 100% does not read as 100%."""
    rest = 1 - (values.at(ref) or 0)
    if 0 < rest < 1e-4:
        return Text("{share:.6%}", share=ref)
    return Text("{share:.3%}", share=ref) if 0 < rest < 0.01 else Text("{share:.1%}", share=ref)


def verdict(values: Results) -> Phrase:
    ao = percent(values, _AO)
    derived = Text(
        "To have at least {needed:.0f} of {fleet:.0f} units up with {confidence} probability, each "
        "needs an operational availability of {ao}.",
        needed=_NEEDED,
        fleet=_FLEET,
        confidence=percent(values, Ref("goals_confidence")),
        ao=ao,
    )
    given = Text(
        "With the operational availability set to {ao}, at least {needed:.0f} of {fleet:.0f} units "
        "are up with {reached} probability.",
        ao=ao,
        needed=_NEEDED,
        fleet=_FLEET,
        reached=percent(values, Ref("goals_readiness_reached")),
    )
    unmet = Text(
        "That cannot be met in {count:.0f} of the scenarios: preventive maintenance alone keeps Ao "
        "below {highest:.2%}.",
        count=Ref("goals_count_infeasible"),
        highest=Ref("goals_highest_ao"),
    )
    met = Text(
        "With an MTTR of {mttr:.2f} hours, that takes a McTBF of at least {mctbf:.1f} operating "
        "hours in {scenario}.",
        mttr=Ref("goals_mttr"),
        mctbf=Ref("goals_requirements", MCTBF_ROW, "value"),
        scenario=Ref("goals_requirements", MCTBF_ROW, "scenario"),
    )
    return Join(
        [Either(Ref("goals_ao"), given, derived), Either(Ref("goals_count_infeasible"), unmet, met)]
    )


def headline(values: Results) -> list[Ref]:
    rows = range(min(row_count(values["goals_scenarios"]), MOST_IN_HEADLINE))
    return [_NEEDED, _AO, *(Ref("goals_values", row, "mctbf") for row in rows)]


def _infeasible(row: int) -> Text:
    return Text(
        "The goal cannot be met in {scenario}: Ao allows {down:.1f} hours down, and preventive "
        "maintenance takes {preventive:.1f}. With no failures at all, Ao would be {highest:.2%} "
        "and the probability of readiness {readiness:.2%}. Lower the goal, or cut "
        "preventive time.",
        scenario=Ref("goals_values", row, "scenario"),
        down=Ref("goals_values", row, "down_hours"),
        preventive=Ref("goals_times", row, "preventive_hours"),
        highest=Ref("goals_values", row, "highest_ao"),
        readiness=Ref("goals_conditions", row, "highest_readiness"),
    )


def _overworked(row: int) -> Text:
    return Text(
        "{scenario} needs {operating:.1f} operating hours, but at this Ao a unit is up for only "
        "{up:.1f}. The scenario needs a higher Ao.",
        scenario=Ref("goals_values", row, "scenario"),
        operating=Ref("goals_times", row, "operating_hours"),
        up=Ref("goals_times", row, "up_hours"),
    )


def _activities_differ(row: int) -> Text:
    return Text(
        "The activities of {scenario} sum to {summed:.3f} hours, {summed_operating:.3f} of them "
        "operating. Its own row gives {total:.3f} and {operating:.3f}, which are used.",
        scenario=Ref("goals_values", row, "scenario"),
        summed=Ref("goals_profile", row, "total_hours"),
        summed_operating=Ref("goals_profile", row, "operating_hours"),
        total=Ref("goals_times", row, "total_hours"),
        operating=Ref("goals_times", row, "operating_hours"),
    )


def _over_budget(row: int) -> Text:
    return Text(
        "The activities of {scenario} hold {summed:.2f} hours down, but Ao allows {down:.2f}.",
        scenario=Ref("goals_values", row, "scenario"),
        summed=Ref("goals_profile", row, "down_hours"),
        down=Ref("goals_values", row, "down_hours"),
    )


def _tree_differs(row: int) -> Text:
    return Text(
        "The delay tree of {scenario} gives an ALDT of {tree:.2f} hours. Its own row gives "
        "{given:.2f}, which is used; clear that cell to use the tree.",
        scenario=Ref("goals_values", row, "scenario"),
        tree=Ref("goals_conditions", row, "tree_hours"),
        given=Ref("goals_values", row, "aldt_hours"),
    )


def _mission_stricter(row: int) -> Text:
    return Text(
        "In {scenario}, mission reliability asks more than availability does. A unit that just "
        "meets that scenario's McTBF ends {reached:.1%} of missions without a failure; the goal is "
        "{goal:.1%}.",
        scenario=Ref("goals_values", row, "scenario"),
        reached=Ref("goals_conditions", row, "mctbf_reliability"),
        goal=Ref("goals_mission_reliability"),
    )


def _requirement_misses(row: int) -> Text:
    return Text(
        "The required McTBF of {required:.1f} hours is below the {needed:.1f} that {scenario} "
        "needs. A unit that just meets the contract would have an Ao of {reached:.1%} there, not "
        "{ao:.1%}. To reach the Ao in every scenario, require {greatest:.1f} hours.",
        required=Ref("goals_requirements", MCTBF_ROW, "value"),
        needed=Ref("goals_values", row, "mctbf"),
        scenario=Ref("goals_values", row, "scenario"),
        reached=Ref("goals_conditions", row, "ao_at_requirement"),
        ao=_AO,
        greatest=Ref("goals_requirements", MCTBF_ROW, "greatest"),
    )


# By the column of goals_conditions, which is also the finding's code: the table that it needs,
# its level, and its words.
_BY_SCENARIO: dict[str, tuple[str, Level, Callable[[int], Text]]] = {
    "infeasible": ("goals_scenarios", "warning", _infeasible),
    "requirement_misses_scenario": ("goals_scenarios", "warning", _requirement_misses),
    "overworked": ("goals_scenarios", "warning", _overworked),
    "activities_differ": ("goals_activities", "warning", _activities_differ),
    "over_budget": ("goals_activities", "warning", _over_budget),
    "tree_differs": ("goals_delays", "warning", _tree_differs),
    "mission_stricter": ("goals_scenarios", "info", _mission_stricter),
}


def _scenario_findings(values: Results) -> Iterator[Finding]:
    count = row_count(values["goals_scenarios"])
    for code, (table, level, words) in _BY_SCENARIO.items():
        if not values.has(table):
            continue
        if count <= MOST_REMARKED_SINGLY:
            for row in range(count):
                yield Finding(code, words(row), level, Ref("goals_conditions", row, code))
            continue
        found = Ref(f"goals_count_{code}")
        first = int(values["goals_conditions"][code].argmax())
        grouped = Text(
            "{condition}: {count:.0f} of the scenarios, which goals_conditions marks.",
            condition=values.field(Ref("goals_conditions", first, code)).label,
            count=found,
        )
        example = Either(Ref("goals_conditions", first, code), words(first))
        yield Finding(code, Join([grouped, example]), level, found)


def _methods_differ(values: Results) -> Text:
    table = values["goals_readiness"]
    row = int((table["min_up"] != table["other_min_up"]).argmax())
    return Text(
        "The two methods count the readiness categories differently. {category} takes "
        "{count:.0f} units and has a probability of {probability:.2%} under {method}, against "
        "{other_count:.0f} and {other_probability:.2%} under {other}.",
        category=Ref("goals_readiness", row, "category"),
        count=Ref("goals_readiness", row, "min_up"),
        probability=Ref("goals_readiness", row, "probability"),
        other_count=Ref("goals_readiness", row, "other_min_up"),
        other_probability=Ref("goals_readiness", row, "other_probability"),
        method=method_name(other=False),
        other=method_name(other=True),
    )


def method_name(other: bool) -> Phrase:
    names = ("standard", "published") if other else ("published", "standard")
    return Either(Ref("goals_published"), *names)


def findings(values: Results) -> Iterator[Finding]:
    yield from _scenario_findings(values)
    yield Finding(
        "readiness_short",
        Text(
            "The Ao used, {ao:.4%}, is below the {required:.4%} that readiness requires. Enough "
            "units are up with a probability of {reached:.2%}, not {confidence:.2%}.",
            ao=_AO,
            required=Ref("goals_required_ao"),
            reached=Ref("goals_readiness_reached"),
            confidence=Ref("goals_confidence"),
        ),
        when=Ref("goals_falls_short"),
    )
    yield Finding(
        "ao_rounding",
        Text(
            "Rounding Ao from {required:.4%} to {ao:.1%} changes the down time allowed by more "
            "than {change:.0%}. The standard method does not round it.",
            required=Ref("goals_required_ao"),
            ao=_AO,
            change=Ref("goals_notable_change"),
        ),
        when=Ref("goals_rounding_matters"),
    )
    yield Finding("methods_differ", _methods_differ(values), "info", Ref("goals_methods_differ"))
    yield Finding(
        "uncategorized",
        Text(
            "No category begins at 0, so the fleet is below them all with a probability of "
            "{probability:.2%}.",
            probability=Ref("goals_uncategorized"),
        ),
        "info",
        Ref("goals_uncategorized"),
    )
