"""What the corrosion analysis concludes and remarks on."""

from collections.abc import Iterator
from functools import partial, reduce
from operator import and_

import numpy as np

from xlram.analyses.corrosion.inputs import CLIMATE, EXPOSURES, Inputs
from xlram.analyses.corrosion.iso import VALID
from xlram.analyses.corrosion.spec import Cases, ClimateRates, Lives, Outputs, Points
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding
from xlram.study.offers import Evidence
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_HEADLINE_CASES = 4


def unmeasured_rows(results: Outputs) -> list[int]:
    return list(np.flatnonzero(results.lives.basis != Inputs.measurements.name).tolist())


def _used_up(row: int, years: Phrase) -> Phrase:
    return Text(
        "corrosion uses up the allowance for {case} at {years} years",
        case=Lives.case[row],
        years=years,
    )


def evidence(study: Inputs, results: Outputs) -> Iterator[Evidence]:
    """Every case is a limit. The paper's Table 9 counts measured sites through their mean."""
    for row, basis in enumerate(results.lives.basis):
        yield Evidence(
            Join(["corrosion: ", Lives.case[row]], ""),
            Text("Corrosion: {case}", case=Lives.case[row]),
            Cases.sooner[row],
            kind="limit",
            reason=partial(_used_up, row),
            only="standard" if basis == Inputs.measurements.name else None,
            published_years=Lives.years[row],
        )
    if study.measurements:
        label, years = Text("Corrosion: measured mean"), Outputs.measured_mean_years
        yield Evidence("corrosion_measured_mean", label, years, "limit", only="published")


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    return [
        Outputs.allowance_used_mm,
        *[Outputs.capacity_left] * bool(results.plates),
        *(Lives.years[row] for row in unmeasured_rows(results)[:MOST_HEADLINE_CASES]),
        *[Outputs.category_mean_years] * bool(study.categories),
        *[Outputs.measured_mean_years] * bool(study.measurements),
    ]


def verdict(study: Inputs, results: Outputs) -> Phrase:
    allowance, earliest, latest = (
        Outputs.allowance_used_mm,
        Outputs.earliest_years,
        Outputs.latest_years,
    )
    used = Either(
        latest - earliest > Outputs.rounding,
        Text(
            "The allowance of {allowance:.2f} mm is used up first for {case}, after "
            "{low:.1f} years. The mildest case takes {high:.1f} years.",
            case=Outputs.earliest_case,
            allowance=allowance,
            low=earliest,
            high=latest,
        ),
        Text(
            "The allowance of {allowance:.2f} mm is used up after {years:.1f} years.",
            allowance=allowance,
            years=earliest,
        ),
    )
    unused = Text("The allowance of {allowance:.2f} mm sets no interval.", allowance=allowance)
    left = Text("That loss leaves {share:.1%} of the shear capacity.", share=Outputs.capacity_left)
    return Join([Either(earliest, used, unused), Either(Outputs.capacity_left, left)])


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    if results.lives:
        never, at_once = ~Cases.sooner, Cases.sooner < Outputs.shortest_years
        message = Text(
            "The loss never reaches the allowance for {cases}.",
            cases=named_rows(results, never, Lives.case),
        )
        yield Finding("never_reaches_allowance", message, when=never.in_any_row)
        message = Text(
            "The allowance is used up almost at once for {cases}. Check that losses are in mm, "
            "not µm, and times in years.",
            cases=named_rows(results, at_once, Lives.case),
        )
        yield Finding("allowance_used_at_once", message, when=at_once.in_any_row)
    else:
        message = Text("No category, climate, measurement or curve is given, so no life is found.")
        yield Finding("no_exposure", message, "info", reduce(and_, (t.blank for t in EXPOSURES)))
    if study.measurements:
        yield from _measurement_findings(results)
    if study.climates:
        yield _outside_validity(results)
    yield from _buckling_findings(results)


def _measurement_findings(results: Outputs) -> Iterator[Finding]:
    def sooner(row: int) -> Phrase:
        return Text(
            "{site} ({curve:.1f} years against {line:.1f})",
            site=Lives.case[row],
            curve=Lives.curve_years[row],
            line=Lives.years[row],
        )

    def point(row: int) -> Phrase:
        return Text(
            "{site} at {years} years (row {row:.0f})",
            site=Points.site[row],
            years=Points.exposure[row],
            row=Points.input_row[row],
        )

    message = Text(
        "The loss is speeding up for {sites}: the fitted curve reaches the allowance sooner than "
        "the straight line.",
        sites=named_rows(results, Cases.accelerating, sooner),
    )
    yield Finding("accelerating_loss", message, when=Cases.accelerating.in_any_row)
    message = Text(
        "A measured loss is below an earlier one of the same site: {rows}. Each should be the "
        "whole loss since the start.",
        rows=named_rows(results, Points.falls, point),
    )
    yield Finding("loss_falls", message, when=Points.falls.in_any_row)


def _outside_validity(results: Outputs) -> Finding:
    celsius, humidity, so2, chloride = (
        Text("{low} to {high}", low=column.field.quote(low), high=column.field.quote(high))
        for column, (low, high) in zip(CLIMATE, VALID.values(), strict=True)
    )
    message = Text(
        "The ISO 9223 function is extrapolated for {sites}. It holds for {celsius} °C, humidity "
        "{humidity}, SO2 {so2} and chloride {chloride} mg/m²/day.",
        sites=named_rows(results, ClimateRates.outside, ClimateRates.site),
        celsius=celsius,
        humidity=humidity,
        so2=so2,
        chloride=chloride,
    )
    return Finding("outside_validity", message, when=ClimateRates.outside.in_any_row)


def _buckling_findings(results: Outputs) -> Iterator[Finding]:
    floor, modulus = Inputs.capacity_floor, Inputs.elastic_modulus_mpa
    if not results.plates:
        message = Text("The least capacity is not used, since the panel is not described.")
        yield Finding("unused_input", message, when=floor.given)
        return
    message = Text(
        "The allowance leaves {left:.1%} of the capacity, below the least of {floor:.1%}. That is "
        "reached at a loss of {loss:.2f} mm.",
        left=Outputs.capacity_left,
        floor=floor,
        loss=Outputs.floor_loss,
    )
    yield Finding(
        "below_capacity_floor", message, when=Outputs.capacity_left < floor - Outputs.rounding
    )
    message = Text("The metal is not steel, but buckling uses the elastic modulus of steel.")
    yield Finding(
        "steel_modulus", message, when=modulus.equals(modulus.default) & ~Inputs.metal.is_("steel")
    )
