"""The fleet's readiness on the sheet: the required Ao, the categories, and Figs. 5 to 7."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlram.analyses.goals import fleet
from xlram.analyses.goals.findings import method_name, percent
from xlram.analyses.goals.outputs import AO, READINESS
from xlram.analyses.goals.spec import CATEGORY, CHECK_DECIMALS
from xlram.document.blocks import (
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
from xlram.study.results import Results
from xlram.study.units import FRACTION
from xlram.words import Ref, Text

CURVES = "goals_curves"
# A curve is drawn through these probabilities, so it is as smooth for 100,000 units as for 10.
_TAIL = (0.0005, 0.002, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2, 0.3, 0.4)
PROBABILITIES = np.array([*_TAIL, 0.5, *(1 - each for each in reversed(_TAIL))])
_PROBABILITY = Field("probability", Text("Probability of readiness"), FRACTION, digits=2)
_AO = Field("ao", AO, FRACTION, digits=2)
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
        Figure("goals_required_up", f"={_rounded_up('goals_ready_fraction')}"),
        Figure(
            "goals_required_ao", f"={_availability_for('goals_required_up', 'goals_confidence')}"
        ),
        Figure("goals_ao_used", _ao_if("goals_rounded_ao", "goals_required_ao")),
        Figure("goals_other_ao", _ao_if("goals_required_ao", "goals_rounded_ao")),
        Figure("goals_readiness_reached", f"={at_least_up('goals_required_up', 'goals_ao_used')}"),
    ],
)
_DIFFERS = "({goals_readiness.min_up}<>{goals_readiness.other_min_up})"
WORKINGS = (
    Figure("goals_published", '=goals_method="published"'),
    Figure(
        "goals_rounded_ao", "=ROUND(goals_required_ao*(1+goals_rounding),goals_published_decimals)"
    ),
    Figure(
        "goals_rounding_matters",
        "=AND(goals_published,"
        "ABS(goals_ao_used-goals_other_ao)>goals_notable_change*(1-goals_required_ao))",
    ),
    Figure("goals_falls_short", "=goals_ao_used*(1+goals_sum_tolerance)<goals_required_ao"),
    Figure("goals_methods_differ", f"=SUMPRODUCT(--{_DIFFERS})>0"),
    Figure(
        "goals_uncategorized",
        "=IF(MIN({goals_readiness.min_up})>0,1-MAX({goals_readiness.or_better}),{none})",
    ),
)


def _category_columns(prefix: str, rounds_down: str, ao: str) -> list[Column]:
    count, or_better = f"{{{prefix}min_up}}", f"{prefix}or_better"
    down = f"ROUNDDOWN(goals_fleet_size*{_FRACTION}*(1+goals_rounding),0)"
    better = f"({{goals_categories.min_fraction}}>{_FRACTION})*{{goals_readiness.{or_better}}}"
    return [
        Column(f"{prefix}min_up", f"=IF({rounds_down},{down},{_rounded_up(_FRACTION)})"),
        Column(f"{prefix}probability", f"=MAX(0,{{{or_better}}}-SUMPRODUCT(MAX({better})))"),
        Column(or_better, f"=IF({count}=0,1,{at_least_up(count, ao)})"),
    ]


_CATEGORIES = Grid(
    READINESS.name,
    [
        Column("category", "={goals_categories@category}"),
        *_category_columns("", "goals_published", "goals_ao_used"),
        *_category_columns("other_", "NOT(goals_published)", "goals_other_ao"),
    ],
    note=Text(
        "The method in use is {method}. The other, {other}, is shown at its own Ao.",
        method=method_name(other=False),
        other=method_name(other=True),
    ),
)


def _nearby_counts(values: Results) -> dict[str, int]:
    size, needed = values["goals_fleet_size"], values["goals_required_up"]
    spread = math.ceil(math.sqrt(size) / 2)
    return {
        _FEWER.name: max(needed - spread, 1),
        "goals_required_up": needed,
        _MORE.name: min(needed + spread, size),
    }


def _category_curves(values: Results) -> dict[str, int]:
    """The column of each category's curve, and its row. Any fleet is in the one that needs 0."""
    fractions = values["goals_categories"]["min_fraction"]
    return {f"category_{row + 1}": row for row in np.flatnonzero(fractions).tolist()}


def _curve_blocks(values: Results) -> tuple[Figures, Grid]:
    nearby = _nearby_counts(values)
    counts = {name: (Ref(name), count) for name, count in nearby.items()}
    labels = {_FEWER.name: _FEWER.label, _MORE.name: _MORE.label}
    for name, row in _category_curves(values).items():
        ref = Ref(READINESS.name, row, "min_up")
        counts[name] = (ref, values.at(ref))
        labels[name] = Text("Category {number}", number=row + 1)
    fields, columns, data = [_PROBABILITY], [Column("probability")], {"probability": PROBABILITIES}
    for name, (ref, count) in counts.items():
        fields.append(replace(_AO, name=name, label=labels.get(name) or values.field(ref).label))
        inverse = _availability_for(cell(ref), "{probability}")
        columns.append(Column(name, f"=IF({cell(ref)}=0,0,{inverse})"))
        data[name] = fleet.availability_for(count, values["goals_fleet_size"], PROBABILITIES)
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
    return Axis(_AO, high=1 if highest > 0.9 else None, options={"num_format": "0.0%"})


def fleet_chart(values: Results) -> Chart:
    """Fig. 5."""
    nearby, size = _nearby_counts(values), values["goals_fleet_size"]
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
    required = Ref("goals_required_ao")
    label = Text("Required Ao: {ao}", ao=percent(values, required))
    return Chart(
        Text("Probability that enough units are up"),
        _ao_axis(fleet.availability_for(nearby[_MORE.name], size, PROBABILITIES[-1])),
        Axis(_PROBABILITY, low=0, high=1),
        [*curves, Series(label, [required], [Ref("goals_confidence")], "mark")],
        rows=15,
    )


def _shares_chart() -> Chart:
    """Fig. 6."""
    names = Span(READINESS.name, "category")
    labels = {"data_labels": {"value": True, "num_format": "0.00%", "font": {"size": 8}}}
    return Chart(
        READINESS.label,
        Axis(CATEGORY),
        Axis(READINESS.by_name["probability"], low=0),
        [
            Series(method_name(other), names, Span(READINESS.name, column), options=labels)
            for other, column in ((False, "probability"), (True, "other_probability"))
        ],
        kind="columns",
        rows=15,
    )


def _categories_chart(values: Results) -> Chart:
    """Fig. 7."""
    ao = Ref("goals_ao_used")
    curves = [
        Series(
            Text("{category} or better", category=Ref(READINESS.name, row, "category")),
            Span(CURVES, name),
            Span(CURVES, "probability"),
        )
        for name, row in _category_curves(values).items()
    ]
    guide = Series(Text("Ao used: {ao}", ao=percent(values, ao)), [ao, ao], [0, 1], "guide")
    return Chart(
        Text("Readiness category against availability"),
        _ao_axis(1),
        Axis(READINESS.by_name["or_better"], low=0, high=1),
        [*curves, guide],
        rows=15,
    )


def page(values: Results, chart: Chart) -> Page:
    charts = (chart, _shares_chart(), _categories_chart(values))
    blocks: list[Block] = [_CATEGORIES, *charts, EndOfPrint(), *_curve_blocks(values)]
    return Page(Text("Readiness"), Text("Readiness of the fleet"), blocks)


def checks(values: Results) -> Iterator[Check]:
    size, needed = values["goals_fleet_size"], values["goals_required_up"]
    table, decimals = values[READINESS.name], CHECK_DECIMALS.default
    reached = float(fleet.at_least_up(needed, size, values["goals_required_ao"]))
    binomial = "1-BINOM.DIST(goals_required_up-1,goals_fleet_size,goals_required_ao,TRUE)"
    yield Check(
        Text("the binomial sum at the required Ao gives the required probability"),
        Calc(f"=ROUND({binomial},goals_check_decimals)", round(reached, decimals), _PROBABILITY),
        Calc(
            "=ROUND(goals_confidence,goals_check_decimals)",
            round(values["goals_confidence"], decimals),
            _PROBABILITY,
        ),
    )
    least = "MIN({goals_readiness.min_up})"
    below = f"IF({least}=0,0,BINOM.DIST({least}-1,goals_fleet_size,goals_ao_used,TRUE))"
    total = table["probability"].sum() + (values["goals_uncategorized"] or 0)
    yield Check(
        Text("the categories, with what lies below them, sum to 100%"),
        Calc(f"=SUM({{goals_readiness.probability}})+{below}", float(total), _PROBABILITY),
        1,
    )
