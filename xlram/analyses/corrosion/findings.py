"""What the corrosion analysis concludes and remarks on."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from xlram.analyses.corrosion.inputs import (
    ALLOWANCE,
    CATEGORY_TABLE,
    CLIMATES,
    FLOOR,
    MEASUREMENTS,
    MODULUS,
)
from xlram.analyses.corrosion.iso import VALID
from xlram.analyses.corrosion.model import plate_of
from xlram.analyses.corrosion.spec import (
    ACCELERATING,
    AT_ONCE,
    CASES,
    CLIMATE_RATES,
    FALLS,
    LIVES,
    NEVER,
    OUTSIDE,
    POINTS,
)
from xlram.study.columns import row_count
from xlram.study.findings import Finding
from xlram.study.offers import Evidence
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_HEADLINE_CASES = 4
ALLOWANCE_USED = Ref("corrosion_allowance_used_mm")
CAPACITY_LEFT = Ref("corrosion_capacity_left")
CATEGORY_MEAN = Ref("corrosion_category_mean_years")
MEASURED_MEAN = Ref("corrosion_measured_mean_years")
EARLIEST = Ref("corrosion_earliest_years")
EARLIEST_CASE = Ref("corrosion_earliest_case")


def case_name(row: int) -> Ref:
    return Ref(LIVES.name, row, "case")


def life(row: int) -> Ref:
    return Ref(LIVES.name, row, "years")


def unmeasured_rows(values: Results) -> list[int]:
    return list(np.flatnonzero(values[LIVES.name]["basis"] != MEASUREMENTS.name).tolist())


def _used_up(row: int, years: Phrase) -> Phrase:
    return Text(
        "corrosion uses up the allowance for {case} at {years} years",
        case=case_name(row),
        years=years,
    )


def evidence(values: Results) -> Iterator[Evidence]:
    """Every case is a limit. The paper's Table 9 counts measured sites through their mean."""
    lives = values[LIVES.name]
    for row, (case, basis) in enumerate(zip(lives["case"], lives["basis"], strict=True)):
        yield Evidence(
            f"corrosion: {case}",
            Text("Corrosion: {case}", case=case_name(row)),
            Ref(CASES.name, row, "sooner"),
            kind="limit",
            reason=partial(_used_up, row),
            only="standard" if basis == MEASUREMENTS.name else None,
            published_years=life(row),
        )
    if values.has(MEASUREMENTS.name):
        label = Text("Corrosion: measured mean")
        yield Evidence("corrosion_measured_mean", label, MEASURED_MEAN, "limit", only="published")


def headline(values: Results) -> list[Ref]:
    return [
        ALLOWANCE_USED,
        *[CAPACITY_LEFT] * (plate_of(values) is not None),
        *map(life, unmeasured_rows(values)[:MOST_HEADLINE_CASES]),
        *[CATEGORY_MEAN] * values.has(CATEGORY_TABLE.name),
        *[MEASURED_MEAN] * values.has(MEASUREMENTS.name),
    ]


def verdict(values: Results) -> Phrase:
    allowance = ALLOWANCE_USED
    used = Either(
        Ref("corrosion_one_life"),
        Text(
            "The allowance of {allowance:.2f} mm is used up after {years:.1f} years.",
            allowance=allowance,
            years=EARLIEST,
        ),
        Text(
            "The allowance of {allowance:.2f} mm is used up after {low:.1f} to {high:.1f} years, "
            "first for {case}.",
            case=EARLIEST_CASE,
            allowance=allowance,
            low=EARLIEST,
            high=Ref("corrosion_latest_years"),
        ),
    )
    unused = Text("The allowance of {allowance:.2f} mm sets no interval.", allowance=allowance)
    left = Text("That loss leaves {share:.1%} of the shear capacity.", share=CAPACITY_LEFT)
    return Join([Either(EARLIEST, used, unused), Either(CAPACITY_LEFT, left)])


def findings(values: Results) -> Iterator[Finding]:
    if row_count(values[LIVES.name]):
        message = Text(
            "The loss never reaches the allowance for {cases}.",
            cases=NEVER.named(values, case_name),
        )
        yield Finding("never_reaches_allowance", message, when=NEVER.some)
        message = Text(
            "The allowance is used up almost at once for {cases}. Check that losses are in mm, "
            "not µm, and times in years.",
            cases=AT_ONCE.named(values, case_name),
        )
        yield Finding("allowance_used_at_once", message, when=AT_ONCE.some)
    else:
        message = Text("No category, climate, measurement or curve is given, so no life is found.")
        yield Finding("no_exposure", message, "info")
    if values.has(MEASUREMENTS.name):
        yield from _measurement_remarks(values)
    if values.has(CLIMATES.name):
        yield _outside_validity(values)
    yield from _buckling_remarks(values)


def _measurement_remarks(values: Results) -> Iterator[Finding]:
    def sooner(row: int) -> Phrase:
        return Text(
            "{site} ({curve:.1f} years against {line:.1f})",
            site=case_name(row),
            curve=Ref(LIVES.name, row, "curve_years"),
            line=life(row),
        )

    def point(row: int) -> Phrase:
        site, years, number = (Ref(POINTS.name, row, c) for c in ("site", "exposure", "input_row"))
        return Text("{site} at {years} years (row {row:.0f})", site=site, years=years, row=number)

    yield Finding(
        "accelerating_loss",
        Text(
            "The fitted curve reaches the allowance sooner than the straight line for {sites}.",
            sites=ACCELERATING.named(values, sooner),
        ),
        when=ACCELERATING.some,
    )
    yield Finding(
        "loss_falls",
        Text(
            "In corrosion_measurements, a loss is below an earlier one of the same site: {rows}. "
            "Each should be the whole loss since the start.",
            rows=FALLS.named(values, point),
        ),
        when=FALLS.some,
    )


def _outside_validity(values: Results) -> Finding:
    def span(column: str) -> Text:
        low, high = map(CLIMATES.by_name[column].quote, VALID[column])
        return Text("{low} to {high}", low=low, high=high)

    message = Text(
        "The ISO 9223 function is extrapolated for {sites}. It holds for {celsius} °C, humidity "
        "{humidity}, SO2 {so2} and chloride {chloride} mg/m²/day.",
        sites=OUTSIDE.named(values, lambda row: Ref(CLIMATE_RATES.name, row, "site")),
        celsius=span("temperature_c"),
        humidity=span("humidity"),
        so2=span("so2"),
        chloride=span("chloride"),
    )
    return Finding("outside_validity", message, when=OUTSIDE.some)


def _buckling_remarks(values: Results) -> Iterator[Finding]:
    if plate_of(values) is None:
        if values.has(FLOOR) and values.has(ALLOWANCE):
            message = Text("The least capacity is not used, since the panel is not described.")
            yield Finding("unused_input", message)
        return
    message = Text(
        "The allowance leaves {left:.1%} of the capacity, below the least of {floor:.1%}. That is "
        "reached at a loss of {loss:.2f} mm.",
        left=CAPACITY_LEFT,
        floor=Ref(FLOOR),
        loss=Ref("corrosion_floor_loss"),
    )
    yield Finding("below_capacity_floor", message, when=Ref("corrosion_below_floor"))
    of_steel = values[MODULUS] == values.field(Ref(MODULUS)).default
    if of_steel and values["corrosion_metal"] != "steel":
        message = Text("The metal is not steel, but buckling uses the elastic modulus of steel.")
        yield Finding("steel_modulus", message)
