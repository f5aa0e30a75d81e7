"""The fleet's readiness on the sheet: the required Ao, the categories, and Figs. 5 to 7."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlram.analyses.goals import fleet
from xlram.analyses.goals.findings import method_name, percent
from xlram.analyses.goals.outputs import REQUIREMENT_LABELS, Outputs, Readiness
from xlram.analyses.goals.spec import Inputs
from xlram.document import (
    Axis,
    Block,
    Calc,
    Chart,
    Check,
    Column,
    EndOfPrint,
    Figure,
    Figures,
    Grid,
    Page,
    Series,
    Span,
    cell,
)
from xlram.study.fields import Field, Table
from xlram.study.units import FRACTION
from xlram.words import Ref, Text

CURVES = "goals_curves"
# A curve is drawn through these probabilities, so it is as smooth for 100,000 units as for 10.
_TAIL = (0.0005, 0.002, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4)
PROBABILITIES = np.array([*_TAIL, 0.5, *(1 - each for each in reversed(_TAIL))])
_PROBABILITY = Field("probability", Text("Probability of readiness"), FRACTION, digits=2)
_AO = Field("ao", REQUIREMENT_LABELS["ao"], FRACTION, digits=2)
_FEWER = Field("goals_fewer_up", Text("A lower count, for the chart"), kind="whole")
_MORE = Field("goals_more_up", Text("A higher count, for the chart"), kind="whole")
_SPREAD = "ROUNDUP(SQRT(goals_fleet_size)/2,0)"
_FRACTION = "{goals_categories@min_fraction}"


def at_least_up(count: str, ao: str) -> str:
    return f"BETA.DIST({ao},{count},goals_fleet_size-{count}+1,TRUE)"


def _availability_for(count: str, probability: str) -> str:
    return f"BETA.INV({probability},{count},goals_fleet_size-{count}+1)"


def _rounded_up(fraction: str) -> str:
    return f"ROUNDUP(goals_fleet_size*{fraction}*(1-goals_rounding),0)"


def _ao_if(published: str, standard: str) -> str:
    return f"=IF(ISNUMBER(goals_ao),goals_ao,IF(goals_published,{published},{standard}))"


RESULT = Figures(
    Text("From readiness to availability"),
    [
        Figure(Outputs.required_up, f"={_rounded_up('goals_ready_fraction')}"),
        Figure(
            Outputs.required_ao, f"={_availability_for('goals_required_up', 'goals_confidence')}"
        ),
        Figure(Outputs.ao_used, _ao_if("goals_rounded_ao", "goals_required_ao")),
        Figure(Outputs.readiness_reached, f"={at_least_up('goals_required_up', 'goals_ao_used')}"),
    ],
)
WORKINGS = (
    Figure(Outputs.other_ao, _ao_if("goals_required_ao", "goals_rounded_ao")),
    Figure(Outputs.published, '=goals_method="published"'),
    Figure(
        Outputs.rounded_ao, "=ROUND(goals_required_ao*(1+goals_rounding),goals_published_decimals)"
    ),
    Figure(
        Outputs.uncategorized,
        "=IF(MIN({goals_readiness.min_up})>0,1-MAX({goals_readiness.or_better}),{none})",
    ),
)


def _category_columns(
    count: Ref, probability: Ref, or_better: Ref, rounds_down: str, ao: str
) -> list[Column]:
    down = f"ROUNDDOWN(goals_fleet_size*{_FRACTION}*(1+goals_rounding),0)"
    better = f"({{goals_categories.min_fraction}}>{_FRACTION})*{cell(or_better)}"
    least = f"{{{count.column}}}"
    return [
        Column(count, f"=IF({rounds_down},{down},{_rounded_up(_FRACTION)})"),
        Column(probability, f"=MAX(0,{{{or_better.column}}}-SUMPRODUCT(MAX({better})))"),
        Column(or_better, f"=IF({least}=0,1,{at_least_up(least, ao)})"),
    ]


_CATEGORIES = Grid(
    Outputs.readiness,
    [
        Column(Readiness.category, "={goals_categories@category}"),
        *_category_columns(
            Readiness.min_up,
            Readiness.probability,
            Readiness.or_better,
            "goals_published",
            "goals_ao_used",
        ),
        *_category_columns(
            Readiness.other_min_up,
            Readiness.other_probability,
            Readiness.other_or_better,
            "NOT(goals_published)",
            "goals_other_ao",
        ),
    ],
    note=Text(
        "In use: {method}. For comparison, at its own Ao: {other}.",
        method=method_name(other=False),
        other=method_name(other=True),
    ),
)


def _nearby_counts(study: Inputs, results: Outputs) -> dict[str, int]:
    size, needed = study.fleet_size, results.required_up
    spread = math.ceil(math.sqrt(size) / 2)
    return {
        _FEWER.name: max(needed - spread, 1),
        "goals_required_up": needed,
        _MORE.name: min(needed + spread, size),
    }


def _category_curves(study: Inputs) -> dict[str, int]:
    """The column of each category's curve, and its row. Any fleet is in the one that needs 0."""
    fractions = study.categories.min_fraction
    return {f"category_{row + 1}": row for row in np.flatnonzero(fractions).tolist()}


def _curve_blocks(study: Inputs, results: Outputs) -> tuple[Figures, Grid]:
    nearby = _nearby_counts(study, results)
    counts: dict[str, tuple[Ref, int]] = {
        name: (Ref(name), count) for name, count in nearby.items()
    }
    labels = {_FEWER.name: _FEWER.label, _MORE.name: _MORE.label}
    for name, row in _category_curves(study).items():
        ref: Ref = Readiness.min_up[row]
        counts[name] = (ref, results.context.at(ref))
        labels[name] = Text("Category {number}", number=row + 1)
    fields, columns, data = [_PROBABILITY], [Column("probability")], {"probability": PROBABILITIES}
    for name, (ref, count) in counts.items():
        fields.append(
            replace(_AO, name=name, label=labels.get(name) or results.context.field(ref).label)
        )
        inverse = _availability_for(cell(ref), "{probability}")
        columns.append(Column(name, f"=IF({cell(ref)}=0,0,{inverse})"))
        data[name] = fleet.availability_for(count, study.fleet_size, PROBABILITIES)
    figures = [
        Figure(_FEWER, f"=MAX(goals_required_up-{_SPREAD},1)", value=nearby[_FEWER.name]),
        Figure(
            _MORE, f"=MIN(goals_required_up+{_SPREAD},goals_fleet_size)", value=nearby[_MORE.name]
        ),
    ]
    table = Table(CURVES, Text("For the charts: the Ao that gives each probability"), fields)
    return Figures(Text("Workings"), figures), Grid(table, columns, data=data)


def _ao_axis(highest: float) -> Axis:
    # Left open, an axis that nears 100% would run past it.
    return Axis(_AO, high=1 if highest > 0.9 else None, decimals=1)


def fleet_chart(study: Inputs, results: Outputs) -> Chart:
    """Fig. 5."""
    nearby, size = _nearby_counts(study, results), study.fleet_size
    needed = nearby.pop("goals_required_up")
    drawn = ["goals_required_up", *(name for name, count in nearby.items() if count != needed)]
    curves = [
        Series(
            Text("At least {count:.0f} up", count=Ref(name)),
            Span(CURVES, name),
            Span(CURVES, "probability"),
        )
        for name in drawn
    ]
    required = Outputs.required_ao
    label = Text("Required Ao: {ao}", ao=percent(results, required))
    return Chart(
        Text(
            "At an Ao of {ao}, at least {needed:.0f} units are up with {confidence} probability",
            ao=percent(results, required),
            needed=Outputs.required_up,
            confidence=percent(results, Inputs.confidence),
        ),
        _ao_axis(fleet.availability_for(nearby[_MORE.name], size, PROBABILITIES[-1])),
        Axis(_PROBABILITY, low=0, high=1),
        [*curves, Series(label, [required], [Inputs.confidence], "mark")],
        rows=15,
    )


def _shares_chart(results: Outputs) -> Chart:
    """Fig. 6."""
    likeliest = int(results.readiness.probability.argmax())
    title = Text(
        "The fleet is in {category} with {chance:.1%} probability",
        category=Readiness.category[likeliest],
        chance=Readiness.probability[likeliest],
    )
    series = [
        Series(method_name(other), Readiness.category, column)
        for other, column in ((False, Readiness.probability), (True, Readiness.other_probability))
    ]
    return Chart(
        title,
        Axis(Readiness.category),
        Axis(Readiness.probability, low=0),
        series,
        kind="columns",
        rows=15,
        show_values=True,
    )


def _categories_chart(study: Inputs, results: Outputs) -> Chart:
    """Fig. 7."""
    ao = Outputs.ao_used
    curves = [
        Series(
            Text("{category} or better", category=Readiness.category[row]),
            Span(CURVES, name),
            Span(CURVES, "probability"),
        )
        for name, row in _category_curves(study).items()
    ]
    row = int(results.readiness.probability.argmax())
    guide = Series(Text("Ao used: {ao}", ao=percent(results, ao)), [ao, ao], [0, 1], "guide")
    return Chart(
        Text(
            "At the Ao used, the fleet is {category} or better with {chance:.1%} probability",
            category=Readiness.category[row],
            chance=Readiness.or_better[row],
        ),
        _ao_axis(1),
        Axis(Readiness.or_better, low=0, high=1),
        [*curves, guide],
        rows=15,
    )


def page(study: Inputs, results: Outputs, chart: Chart) -> Page:
    charts = (chart, _shares_chart(results), _categories_chart(study, results))
    blocks: list[Block] = [_CATEGORIES, *charts, EndOfPrint(), *_curve_blocks(study, results)]
    return Page(Text("Readiness"), Text("Readiness of the fleet"), blocks)


def checks(study: Inputs, results: Outputs) -> Iterator[Check]:
    size, needed = study.fleet_size, results.required_up
    table, decimals = results.readiness, Outputs.check_decimals.default
    reached = float(fleet.at_least_up(needed, size, results.required_ao))
    binomial = "1-BINOM.DIST(goals_required_up-1,goals_fleet_size,goals_required_ao,TRUE)"
    yield Check(
        Text("the binomial sum at the required Ao gives the required probability"),
        Calc(f"=ROUND({binomial},goals_check_decimals)", round(reached, decimals), _PROBABILITY),
        Calc(
            "=ROUND(goals_confidence,goals_check_decimals)",
            round(study.confidence, decimals),
            _PROBABILITY,
        ),
    )
    least = "MIN({goals_readiness.min_up})"
    below = f"IF({least}=0,0,BINOM.DIST({least}-1,goals_fleet_size,goals_ao_used,TRUE))"
    total = table.probability.sum() + (results.uncategorized or 0)
    yield Check(
        Text("the categories, with what lies below them, sum to 100%"),
        Calc(f"=SUM({{goals_readiness.probability}})+{below}", float(total), _PROBABILITY),
        1,
    )
