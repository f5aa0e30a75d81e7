"""The pages and checks of the corrosion analysis."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.corrosion import capacity, charts, tables
from xlram.analyses.corrosion.findings import (
    ALLOWANCE_USED,
    CATEGORY_MEAN,
    MEASURED_MEAN,
    unmeasured_rows,
    verdict,
)
from xlram.analyses.corrosion.inputs import (
    ALLOWANCE,
    CATEGORY_TABLE,
    CLIMATES,
    DEPTH,
    LONG_TERM_CURVES,
    MEASUREMENTS,
    POWER_CURVES,
    STRENGTH,
    THICKNESS,
)
from xlram.analyses.corrosion.model import plate_of
from xlram.analyses.corrosion.spec import (
    ACCELERATING,
    AT_ONCE,
    CASES,
    CATEGORY_RATES,
    CLIMATE_RATES,
    CONSTANTS,
    FALLS,
    LIVES,
    LOSS,
    NEVER,
    OUTSIDE,
    ROOTS,
    SITES,
)
from xlram.analyses.flagged_rows import STALE_NOTE
from xlram.analyses.sources import KIM
from xlram.document.blocks import (
    OUT_OF_DATE,
    Block,
    Calc,
    Check,
    Column,
    EndOfPrint,
    Figure,
    Figures,
    Grid,
    Page,
    Paragraph,
    Report,
)
from xlram.study.columns import row_count
from xlram.study.fields import Table
from xlram.study.results import Results
from xlram.words import Ref, Text

MOST_CHECKED_ROOTS = 6
TITLE = Text("Interval by corrosion")
METHOD = (
    Text(
        "A life is the time until the loss of thickness equals the allowance. For a category, a "
        "climate or a measured site it is allowance / rate, where the rate is the category's upper "
        "one, the ISO 9223 dose-response rate, or the loss at the longest exposure over that "
        "exposure (Kim et al. 2024, Table 8). A mean life is the allowance over the mean rate."
    ),
    Text(
        "The dose-response rate is a SO2^p exp(h RH + f) + c Cl^q exp(g RH + k T), with f = "
        "f1 (T - 10) up to 10 °C and f2 (T - 10) above. ISO 9224 lets the loss grow as rate × t^b "
        "for 20 years, and along the tangent after that. A measured site's curve is a t^b, fitted "
        "by least squares to the logarithms. Given curves are a t^b + c (Eq. 4) and "
        "a (1 - exp(-b k0 t)) + k t (Eq. 5)."
    ),
    Text(
        "Every case is a limit for the decision, by the sooner of its two lives. The published "
        "rule instead counts the life of each category, climate and given curve, and the measured "
        "sites once, through their mean, as in the paper's Table 9."
    ),
)
BUCKLING_METHOD = Text(
    "Shear buckling (Eqs. 6 to 15): q_e = k π² E / (12 (1 - ν²) (d/t)²) and λ = sqrt(0.6 p / q_e). "
    "q_cr is 0.6 p up to λ = 0.8, then 0.6 p (1 - 0.8 (λ - 0.8)) below 1.25, then q_e. Capacity is "
    "q_cr d t. A plate is in class 1 up to d/t = 63 sqrt(275 / p), and in class 2 above it."
)


def _mean(values: Results, given: Table, rates: Table, kind: str) -> list[Figure]:
    """The life at the mean rate, then that rate."""
    rate = f"corrosion_{kind}_mean_rate"
    cells = f"{{{rates.name}.rate_um}}"
    mean = (
        f"=IF(COUNT({cells})=0,{{none}},AVERAGE({cells}))" if values.has(given.name) else "={none}"
    )
    return [Figure(f"corrosion_{kind}_mean_years", tables.linear_years(rate)), Figure(rate, mean)]


def _results(values: Results) -> tuple[list[Figure], list[Figure]]:
    """The figures to print, and those that this study has no inputs for."""
    shown: list[Figure] = []
    unused: list[Figure] = []
    words = {"stale": OUT_OF_DATE}
    has_plate = plate_of(values) is not None
    by_buckling = "corrosion_floor_loss" if has_plate else "{stale}"
    allowance = f"=IF(ISNUMBER({ALLOWANCE}),{ALLOWANCE},{by_buckling})"
    shown.append(Figure(ALLOWANCE_USED.name, allowance, words=words))
    if has_plate:
        shown += capacity.RESULTS
    else:
        unless_typed = f"=IF(COUNT({THICKNESS},{DEPTH},{STRENGTH})<3,{{none}},{{stale}})"
        unused += [Figure(each.name, unless_typed, words=words) for each in capacity.RESULTS]
    for given, rates, kind in (
        (CATEGORY_TABLE, CATEGORY_RATES, "category"),
        (MEASUREMENTS, SITES, "measured"),
    ):
        (shown if values.has(given.name) else unused).extend(_mean(values, given, rates, kind))
    if values.has(MEASUREMENTS.name):
        exposure, loss = f"{{{SITES.name}.exposure}}", f"{{{SITES.name}.loss}}"
        mean = f"=IF(MIN({exposure})=MAX({exposure}),AVERAGE({loss}),{{none}})"
        shown.append(Figure("corrosion_measured_mean_loss", mean))
    return shown, unused


def _workings(values: Results) -> list[Figure]:
    lives = f"{{{CASES.name}.sooner}}"
    earliest, latest = "corrosion_earliest_years", "corrosion_latest_years"
    flags = [
        NEVER,
        AT_ONCE,
        ACCELERATING,
        *[FALLS] * values.has(MEASUREMENTS.name),
        *[OUTSIDE] * values.has(CLIMATES.name),
    ]
    return [
        Figure(earliest, f"=IF(COUNT({lives})=0,{{none}},MIN({lives}))"),
        Figure(latest, f"=IF(COUNT({lives})=0,{{none}},MAX({lives}))"),
        Figure(
            "corrosion_earliest_case",
            f"=IF(ISNUMBER({earliest}),INDEX({{{CASES.name}.case}},MATCH({earliest},{lives},0)),"
            f"{{none}})",
        ),
        Figure("corrosion_one_life", f"=N({latest})-N({earliest})<=corrosion_rounding"),
        Figure("corrosion_metal_row", f"=MATCH(corrosion_metal,{{{tables.METALS.name}.metal}},0)"),
        Figure("corrosion_time_exponent", f"={tables.of_metal('b')}"),
        *(flag.figure for flag in flags),
        *(Figure(field.name) for field in CONSTANTS),
    ]


def _by_mean_rate(values: Results, mean: Ref, table: Table, label: Text) -> Check:
    """The life at the mean rate is the harmonic mean of the lives."""
    cells, years = f"{{{table.name}.years}}", values[table.name]["years"]
    harmonic = f"=IF(COUNT({cells})<ROWS({cells}),{{none}},ROWS({cells})/SUMPRODUCT(1/{cells}))"
    value = None if np.isnan(years).any() else len(years) / np.sum(1 / years)
    return Check(label, mean, Calc(harmonic, value, values.field(mean)))


def _checks(values: Results) -> Iterator[Check]:
    thickness = values[THICKNESS]
    yield Check(
        Text("the allowance is within the plate's thickness"),
        ALLOWANCE_USED,
        Calc(f"=IF(ISNUMBER({THICKNESS}),{THICKNESS},{{none}})", thickness, LOSS),
        "at_most",
    )
    if values.has(CATEGORY_TABLE.name):
        label = Text("the life at the mean category rate is the harmonic mean of their lives")
        yield _by_mean_rate(values, CATEGORY_MEAN, CATEGORY_RATES, label)
        count, whole = row_count(values[CATEGORY_RATES.name]), values.field(NEVER.some)
        rates = f"{{{CATEGORY_RATES.name}.rate_um}}"
        yield Check(
            Text("each category has a rate for this metal"),
            Calc(f"=COUNT({rates})", count, whole),
            Calc(f"=ROWS({rates})", count, whole),
        )
    if values.has(MEASUREMENTS.name):
        label = Text("the life at the mean measured rate is the harmonic mean of the sites' lives")
        yield _by_mean_rate(values, MEASURED_MEAN, SITES, label)
    if values.has(POWER_CURVES.name):
        highest = Calc(f"=MAX({{{POWER_CURVES.name}.c}})", values[POWER_CURVES.name]["c"].max())
        label = Text("no power curve starts above the allowance")
        yield Check(label, highest, ALLOWANCE_USED, "at_most")
    for row in range(min(row_count(values[ROOTS.name]), MOST_CHECKED_ROOTS)):
        label = Text(
            "at its life, {case} has lost the allowance", case=Ref(ROOTS.name, row, "case")
        )
        yield Check(label, Ref(ROOTS.name, row, "loss"), ALLOWANCE_USED)
    if plate_of(values):
        yield from capacity.checks(values)
    else:
        typed = f"=IF(COUNT({THICKNESS},{DEPTH},{STRENGTH})<3,0,1)"
        whole = values.field(NEVER.some)
        label = Text("no panel has been described since the run, which would need a new one")
        yield Check(label, Calc(typed, 0, whole), 0)


def _rate_pages(values: Results, plots: Sequence[Block]) -> Iterator[Page]:
    grids: list[Block] = []
    if values.has(CATEGORY_TABLE.name):
        grids.append(tables.category_rates())
    if values.has(CLIMATES.name):
        grids.append(tables.climate_rates())
    if values.has(MEASUREMENTS.name):
        grids.append(tables.sites(values))
    if values.has(LONG_TERM_CURVES.name):
        grids.append(tables.roots(values))
    if values.has(MEASUREMENTS.name):
        grids += [*plots, tables.points(values)]
    if grids:
        yield Page(Text("Corrosion rates"), TITLE, grids)


def report(values: Results) -> Report:
    has_plate = plate_of(values) is not None
    shown, unused = _results(values)
    by_case, by_site = list(charts.evidence_charts(values)), list(charts.site_charts(values))
    most = charts.MOST_CURVES * charts.MOST_CHARTS
    cut = [Paragraph(Text("Only the first {count} are drawn.", count=most), "note")]
    front: list[Block] = [
        Paragraph(verdict(values), "lead"),
        *[Paragraph(STALE_NOTE, "note", gap=False)] * values.has(MEASUREMENTS.name),
        Figures(Text("Result"), shown),
        *(chart for chart, _ in by_case),
        *cut * (len(unmeasured_rows(values)) + values.has(MEASUREMENTS.name) > most),
        tables.lives(values),
    ]
    front.insert(len(front) - (not row_count(values[LIVES.name])), EndOfPrint())
    front += [Figures(Text("Workings"), [*unused, *_workings(values)]), tables.cases()]
    if has_plate:
        front.append(capacity.workings())
    behind: list[Block] = [grid for _, grid in (*by_case, *by_site)]
    if not values.has(CLIMATES.name):
        behind.append(Grid(CLIMATE_RATES.name, [Column(f.name) for f in CLIMATE_RATES.columns]))
    plots: list[Block] = [
        *(chart for chart, _ in by_site),
        *cut * (row_count(values[SITES.name]) > most),
    ]
    standards: list[Block] = [*tables.standard_tables(values), EndOfPrint(), *behind]
    return Report(
        pages=[
            Page(Text("Corrosion"), TITLE, front),
            *_rate_pages(values, plots),
            *([capacity.page()] if has_plate else []),
            Page(Text("Corrosion constants"), TITLE, standards),
        ],
        checks=list(_checks(values)),
        chart=by_case[0][0] if by_case else capacity.chart() if has_plate else None,
        method=[*METHOD, *[BUCKLING_METHOD] * has_plate],
        sources=[KIM],
    )
