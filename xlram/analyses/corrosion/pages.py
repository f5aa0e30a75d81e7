"""The pages and checks of the corrosion analysis."""

from collections.abc import Iterator

import numpy as np

from xlram import document as doc
from xlram.analyses.corrosion import capacity, charts, tables
from xlram.analyses.corrosion.findings import unmeasured_rows, verdict
from xlram.analyses.corrosion.inputs import PANEL, Inputs
from xlram.analyses.corrosion.spec import Cases, CategoryRates, ClimateRates, Outputs, Roots, Sites
from xlram.analyses.phrases import STALE_NOTE
from xlram.analyses.sources import KIM
from xlram.document import Figure, cell
from xlram.document.blocks import OUT_OF_DATE
from xlram.study.records import FieldRef
from xlram.words import Ref, Text

_NO_PANEL = f"COUNT({','.join(size.name for size in PANEL)})<{len(PANEL)}"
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


def _results(study: Inputs, results: Outputs) -> tuple[list[Figure], list[Figure]]:
    """The figures to print, and those that this study has no inputs for."""
    words, by_buckling = (
        {"stale": OUT_OF_DATE},
        "corrosion_floor_loss" if results.plates else "{stale}",
    )
    allowance = f"=IF(ISNUMBER(corrosion_allowance_mm),corrosion_allowance_mm,{by_buckling})"
    shown, unused = [Figure(Outputs.allowance_used_mm, allowance, words=words)], []
    if results.plates:
        shown += capacity.RESULTS
    else:
        unless_typed = f"=IF({_NO_PANEL},{{none}},{{stale}})"
        unused += [Figure(each.of, unless_typed, words=words) for each in capacity.RESULTS]
    for given, rates, rate, years in (
        (
            study.categories,
            CategoryRates.rate_um,
            Outputs.category_mean_rate,
            Outputs.category_mean_years,
        ),
        (
            study.measurements,
            Sites.rate_um,
            Outputs.measured_mean_rate,
            Outputs.measured_mean_years,
        ),
    ):
        mean = (
            f"=IF(COUNT({cell(rates)})=0,{{none}},AVERAGE({cell(rates)}))" if given else "={none}"
        )
        (shown if given else unused).extend(
            [Figure(years, tables.linear_years(rate.name)), Figure(rate, mean)]
        )
    if study.measurements:
        exposure = cell(Sites.exposure)
        mean = f"=IF(MIN({exposure})=MAX({exposure}),AVERAGE({cell(Sites.loss)}),{{none}})"
        shown.append(Figure(Outputs.measured_mean_loss, mean))
    return shown, unused


def _workings() -> list[Figure]:
    lives, earliest = cell(Cases.sooner), Outputs.earliest_years.name
    case = f"INDEX({cell(Cases.case)},MATCH({earliest},{lives},0))"
    return [
        Figure(Outputs.earliest_years, f"=IF(COUNT({lives})=0,{{none}},MIN({lives}))"),
        Figure(Outputs.latest_years, f"=IF(COUNT({lives})=0,{{none}},MAX({lives}))"),
        Figure(Outputs.earliest_case, f"=IF(ISNUMBER({earliest}),{case},{{none}})"),
        Figure(Outputs.metal_row, "=MATCH(corrosion_metal,{xlram_iso_metals.metal},0)"),
        Figure(Outputs.time_exponent, f"={tables.of_metal('b')}"),
        *map(Figure, [Outputs.um_per_mm, Outputs.longest_years, Outputs.shortest_years]),
        *map(Figure, [Outputs.sooner_by, Outputs.rounding, Outputs.tangent_years, Outputs.knee_c]),
    ]


def _by_mean_rate(results: Outputs, mean: FieldRef, lives: Ref, label: Text) -> doc.Check:
    cells, years = cell(lives), results.context.lookup(lives)
    harmonic = f"=IF(COUNT({cells})<ROWS({cells}),{{none}},ROWS({cells})/SUMPRODUCT(1/{cells}))"
    value = None if np.isnan(years).any() else len(years) / np.sum(1 / years)
    return doc.Check(label, mean, doc.Calc(harmonic, value, mean))


def _checks(study: Inputs, results: Outputs) -> Iterator[doc.Check]:
    if study.categories:
        label = Text("the life at the mean category rate is the harmonic mean of their lives")
        yield _by_mean_rate(results, Outputs.category_mean_years, CategoryRates.years, label)
    if study.measurements:
        label = Text("the life at the mean measured rate is the harmonic mean of the sites' lives")
        yield _by_mean_rate(results, Outputs.measured_mean_years, Sites.years, label)
    for row in range(min(len(results.roots), MOST_CHECKED_ROOTS)):
        label = Text("at its life, {case} has lost the allowance", case=Roots.case[row])
        yield doc.Check(label, Roots.loss[row], Outputs.allowance_used_mm)
    if results.plates:
        yield capacity.check(study)
    else:
        label = Text("no panel has been described since the run, which would need a new one")
        yield doc.Check(label, doc.Calc(f"=IF({_NO_PANEL},0,1)", 0, Cases.repeats), 0)


def _cut_note(curves: int) -> list[doc.Block]:
    most = charts.MOST_CURVES * charts.MOST_CHARTS
    note = doc.Paragraph(Text("Only the first {count} are drawn.", count=most), "note")
    return [note] if curves > most else []


def _rate_blocks(study: Inputs, plots: list[doc.Block]) -> Iterator[doc.Block]:
    if study.categories:
        yield tables.category_rates()
    if study.climates:
        yield tables.climate_rates()
    if study.long_term_curves:
        yield tables.roots(study)
    if study.measurements:
        yield from (tables.sites(study), *plots, doc.EndOfPrint(), tables.points(study))


def report(study: Inputs, results: Outputs) -> doc.Report:
    has_plate, (shown, unused) = bool(results.plates), _results(study, results)
    by_case = list(charts.evidence_charts(study, results))
    by_site = list(charts.site_charts(study, results))
    rates = list(
        _rate_blocks(study, [*(chart for chart, _ in by_site), *_cut_note(len(results.sites))])
    )
    # Only measurements, with their charts, have enough to fill a page of their own.
    lives = [tables.lives(study, results), *([] if study.measurements else rates), doc.EndOfPrint()]
    front: list[doc.Block] = [
        doc.Paragraph(verdict(study, results), "lead"),
        *[doc.Paragraph(STALE_NOTE, "status", gap=False)] * bool(study.measurements),
        doc.Figures(Text("Result"), shown),
        *(chart for chart, _ in by_case),
        *_cut_note(len(unmeasured_rows(results)) + bool(study.measurements)),
        *(lives if results.lives else reversed(lives)),
        doc.Figures(Text("Workings"), [*unused, *_workings()]),
        tables.cases(),
        *[capacity.workings()] * has_plate,
    ]
    constants = [*tables.standard_tables(study), *(grid for _, grid in (*by_case, *by_site))]
    if not study.climates:  # an output stands on a sheet even when it has no rows
        empty = [ClimateRates.site, ClimateRates.rate_um, ClimateRates.category]
        constants.append(doc.Grid(Outputs.climate_rates, list(map(doc.Column, empty))))
    return doc.Report(
        pages=[
            doc.Page(Text("Corrosion"), TITLE, front),
            *[doc.Page(Text("Corrosion rates"), TITLE, rates)] * bool(study.measurements),
            *[capacity.page()] * has_plate,
            doc.Page(Text("Corrosion constants"), TITLE, constants, printed=False),
        ],
        checks=list(_checks(study, results)),
        chart=by_case[0][0] if by_case else capacity.chart() if has_plate else None,
        method=[*METHOD, *[BUCKLING_METHOD] * has_plate],
        sources=[KIM],
    )
