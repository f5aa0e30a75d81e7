"""The tornado, the S-curve and the chart of recommendations."""

import numpy as np

from xlram import document as doc
from xlram.analyses.risk.findings import with_unit
from xlram.analyses.risk.model import differs
from xlram.analyses.risk.plan import Plan
from xlram.analyses.risk.spec import Choices, Curves, Inputs, Outputs, Percentiles, Swings
from xlram.words import Phrase, Ref, Text

MOST_BARS = 10


def widest_swings(results: Outputs, plan: Plan, row: int) -> dict[int, Phrase]:
    """The rows of the swings that move this output most, each with its input's label."""
    swings, in_study = results.swings, results.percentiles.study[row]
    moves = differs(swings.at_low, in_study) | differs(swings.at_high, in_study)
    rows = np.flatnonzero(moves & (swings.output == plan.outputs[row].address))[:MOST_BARS]
    labels = {each.address: each.label for each in plan.inputs}
    return {swing: labels[swings.input[swing]] for swing in rows.tolist()}


def tornado(study: Inputs, results: Outputs, plan: Plan, row: int) -> doc.Chart | None:
    output, in_study = plan.outputs[row], results.percentiles.study[row]
    swings, field = widest_swings(results, plan, row), study.context.field(output.ref)
    if not swings or np.isnan(in_study):
        return None
    lows, highs = (
        end[list(swings)] - in_study for end in (results.swings.at_low, results.swings.at_high)
    )
    names = [
        Text("{label} (no value at one end)", label=label) if lacking else label
        for label, lacking in zip(swings.values(), np.isnan(lows + highs), strict=True)
    ]

    def changes(end: Ref, sizes: list[float]) -> list[doc.Cell]:
        formulas = (
            f"={doc.cell(end[swing])}-{doc.cell(Percentiles.study[row])}" for swing in swings
        )
        return [
            None if np.isnan(size) else doc.Calc(formula, size, field)
            for formula, size in zip(formulas, sizes, strict=True)
        ]

    widths = np.nan_to_num(np.abs(highs - lows))
    title = Text(
        "'{input}' moves '{output}' most", input=next(iter(swings.values())), output=output.label
    )
    if (tied := int(np.isclose(widths, widths[0], atol=0).sum())) > 1 and widths[0]:
        title = Text("{count} inputs move '{output}' equally far", count=tied, output=output.label)
    return doc.Chart(
        title,
        doc.Axis(Swings.input),
        doc.Axis(field, Text("Change from the study's value")),
        [
            doc.Series(
                Text("Input at its low value"), names, changes(Swings.at_low, lows.tolist())
            ),
            doc.Series(
                Text("Input at its high value"), names, changes(Swings.at_high, highs.tolist())
            ),
        ],
        kind="bars",
        rows=10 + len(swings) * 5 // 4,  # any less, and some bars lose their labels
        overlap=not (lows * highs > 0).any(),  # or the longer of two bars would hide the shorter
    )


def s_curve(study: Inputs, results: Outputs, plan: Plan, row: int) -> doc.Chart | None:
    output = plan.outputs[row]
    points = np.flatnonzero(results.curves.output == output.address).tolist()
    if not points:
        return None
    value, share = (doc.span(c, points[0], points[-1] + 1) for c in (Curves.value, Curves.share))
    p80 = with_unit(study, output, results.percentiles.p80[row])
    return doc.Chart(
        Text(
            "In at least 80% of trials, '{label}' is at most {value}", label=output.label, value=p80
        ),
        doc.Axis(study.context.field(output.ref)),
        doc.Axis(Curves.share, low=0, high=1),
        [
            doc.Series(Text("Trials"), value, share),
            doc.Series(
                Percentiles.study.label,
                [Percentiles.study[row]],
                [Percentiles.base_percentile[row]],
                "mark",
            ),
        ],
        rows=15,
    )


def choices_chart(results: Outputs) -> doc.Chart:
    intervals = results.choices.interval_years.tolist()
    names = [
        Text("none") if np.isnan(n) else Choices.interval_years.field.caption(n) for n in intervals
    ]
    likeliest = intervals[results.choices.probability.argmax()]
    title = Text("The {years}-year interval is recommended most often", years=likeliest)
    return doc.Chart(
        Text("Most often, no interval is recommended") if np.isnan(likeliest) else title,
        doc.Axis(Choices.interval_years),
        doc.Axis(Choices.probability, low=0),
        [doc.Series(Choices.probability.label, names, Choices.probability)],
        kind="columns",
        rows=13,
        show_values=True,
    )
