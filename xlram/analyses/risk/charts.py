"""The tornado, the S-curve and the chart of recommendations."""

import numpy as np

from xlram.analyses.risk.model import ACCOUNT, Account, differs
from xlram.analyses.risk.spec import CHOICES, CURVES, PERCENTILES, SWINGS
from xlram.document.blocks import Axis, Calc, Cell, Chart, Series, Span, cell
from xlram.study.results import Results
from xlram.words import Phrase, Ref, Text

MOST_BARS = 10


def moving_swings(values: Results, row: int) -> list[int]:
    """The rows of the table of swings in which an input moves this output, widest first."""
    table, summary = values[SWINGS.name], values[PERCENTILES.name]
    moves = differs(table["at_low"], summary["study"][row])
    moves |= differs(table["at_high"], summary["study"][row])
    return np.flatnonzero(moves & (table["output"] == summary["output"][row])).tolist()


def tornado(values: Results, row: int) -> Chart | None:
    account: Account = values[ACCOUNT]
    output, study = account.outputs[row], Ref(PERCENTILES.name, row, "study")
    swings = moving_swings(values, row)[:MOST_BARS]
    if not swings or values.at(study) is None:
        return None
    table, field = values[SWINGS.name], values.field(output.ref)
    labels = {each.address: each.label for each in account.inputs}
    lows, highs = (table[end][swings] - values.at(study) for end in ("at_low", "at_high"))
    # Overlapping bars would hide the shorter of two that point the same way.
    options = {"overlap": 0 if (lows * highs > 0).any() else 100}

    def name(swing: int) -> Phrase:
        label = labels[table["input"][swing]]
        complete = not np.isnan(table["at_low"][swing] + table["at_high"][swing])
        return label if complete else Text("{label} (no value at one end)", label=label)

    def change(end: Ref) -> Cell:
        if values.at(end) is None:
            return None
        return Calc(f"={cell(end)}-{cell(study)}", values.at(end) - values.at(study), field)

    names = [name(swing) for swing in swings]
    ends = {"at_low": Text("Input at its lowest"), "at_high": Text("Input at its highest")}
    return Chart(
        Text("What moves it: {label}", label=output.label),
        Axis(SWINGS.by_name["input"]),
        Axis(field, Text("Change from the study's value")),
        [
            Series(
                label, names, [change(Ref(SWINGS.name, s, end)) for s in swings], options=options
            )
            for end, label in ends.items()
        ],
        kind="bars",
        rows=9 + (len(swings) + 1) * 4 // 5,
    )


def s_curve(values: Results, row: int) -> Chart | None:
    output = values[ACCOUNT].outputs[row]
    points = np.flatnonzero(values[CURVES.name]["output"] == output.address).tolist()
    if not points:
        return None
    value, share = (Span(CURVES.name, c, points[0], points[-1] + 1) for c in ("value", "share"))
    study, below = (Ref(PERCENTILES.name, row, column) for column in ("study", "base_percentile"))
    return Chart(
        Text("S-curve: {label}", label=output.label),
        Axis(values.field(output.ref)),
        Axis(CURVES.by_name["share"], low=0, high=1),
        [
            Series(Text("Trials"), value, share),
            Series(Text("In the study"), [study], [below], "mark"),
        ],
        rows=15,
    )


def choices_chart(values: Results) -> Chart:
    interval, probability = CHOICES.columns
    labels = {"value": True, "num_format": "0.0%", "font": {"size": 9}}
    names = [
        Text("none") if np.isnan(years) else interval.caption(years)
        for years in values[CHOICES.name][interval.name].tolist()
    ]
    shares = Span(CHOICES.name, probability.name)
    return Chart(
        CHOICES.label,
        Axis(interval),
        Axis(probability, low=0),
        [Series(probability.label, names, shares, options={"data_labels": labels})],
        kind="columns",
        rows=13,
    )
