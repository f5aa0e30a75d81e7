"""The formulas that turn each kind of exposure into a life."""

from collections.abc import Callable, Iterator
from dataclasses import asdict, fields
from itertools import accumulate

from xlram.analyses.corrosion import iso
from xlram.analyses.corrosion.inputs import (
    CLIMATE,
    PLATE,
    Categories,
    Climates,
    Inputs,
    LongTermCurves,
    Measurements,
    PowerCurves,
)
from xlram.analyses.corrosion.model import rows_by_site
from xlram.analyses.corrosion.spec import (
    Cases,
    CategoryRates,
    ClimateRates,
    Lives,
    Outputs,
    Points,
    Roots,
    Sites,
)
from xlram.document import Column, Grid, cell, same_row
from xlram.study.fields import Field, Table
from xlram.study.records import no_rows
from xlram.words import Ref, Text

_USED = Outputs.allowance_used_mm.name
LONG_TERMS = (LongTermCurves.a, LongTermCurves.b, LongTermCurves.k0, LongTermCurves.k)
POWER_TERMS = (PowerCurves.a, PowerCurves.b, PowerCurves.c)

METALS = Table(
    "xlram_iso_metals",
    Text("ISO 9223 dose-response coefficients, and the ISO 9224 exponent"),
    [
        Field("metal", Text("Metal"), kind="text"),
        *(
            Field(f.name, Text("Coefficient {name}", name=f.name), digits=5)
            for f in fields(iso.Metal)
        ),
    ],
)
UPPER_RATES = Table(
    "xlram_iso_rates",
    Text("ISO 9223 upper first-year rates, in µm"),
    [
        Field("category", Categories.category.label, kind="text"),
        Field("steel", Text("Steel"), digits=1),
        Field("zinc", Text("Zinc"), digits=1),
        Field("copper", Text("Copper"), digits=1),
        Field("chosen", Text("The chosen metal"), digits=1, optional=True),
    ],
)
VALIDITY = Table(
    "xlram_iso_validity",
    Text("Range in which the dose-response function holds"),
    [Field("bound", Text("Bound"), kind="text"), *(each.field for each in CLIMATE)],
)


def standard_tables(study: Inputs) -> Iterator[Grid]:
    def listed(table: Table) -> list[Column]:
        return [Column(field.name) for field in table.columns]

    rates = "=CHOOSE(corrosion_metal_row,{steel},{zinc},{copper},{none})"
    chosen = iso.UPPER_RATES.get(study.metal, [None] * len(iso.CATEGORIES))
    data = {"category": iso.CATEGORIES, **iso.UPPER_RATES, "chosen": chosen}
    yield Grid(UPPER_RATES, [*listed(UPPER_RATES)[:-1], Column("chosen", rates)], data=data)
    metals = [asdict(metal) for metal in iso.METALS.values()]
    coefficients = {name: [metal[name] for metal in metals] for name in metals[0]}
    yield Grid(METALS, listed(METALS), data={"metal": list(iso.METALS), **coefficients})
    if study.climates:
        bounds = [Text("Lower bound"), Text("Upper bound")]
        yield Grid(VALIDITY, listed(VALIDITY), data={"bound": bounds, **iso.VALID})


def of_metal(coefficient: str) -> str:
    return f"INDEX({{xlram_iso_metals.{coefficient}}},corrosion_metal_row)"


def linear_years(rate: str) -> str:
    depth = f"{_USED}*corrosion_um_per_mm"
    return f"=IF(N({rate})*corrosion_longest_years<{depth},{{none}},{depth}/{rate})"


def _iso_lives(rows: type[CategoryRates | ClimateRates]) -> list[Column]:
    b, knee = Outputs.time_exponent.name, Outputs.tangent_years.name
    later = f"{knee}+({{years}}-{knee}^{b})/({b}*{knee}^({b}-1))"
    curve = f"=IF(ISTEXT({{years}}),{{none}},IF({{years}}<={knee}^{b},{{years}}^(1/{b}),{later}))"
    return [Column(rows.years, linear_years("{rate_um}")), Column(rows.curve_years, curve)]


def category_rates() -> Grid:
    rate = "=INDEX({xlram_iso_rates.chosen},MATCH({case},{xlram_iso_rates.category},0))"
    name = Column(CategoryRates.case, f"=UPPER({same_row(Categories.category)})")
    return Grid(
        Outputs.category_rates,
        [name, Column(CategoryRates.rate_um, rate), *_iso_lives(CategoryRates)],
    )


def climate_rates() -> Grid:
    celsius, humidity, so2, chloride = map(same_row, CLIMATE)
    a, p, h, f1, f2, c, q, g, k, _ = (of_metal(each.name) for each in fields(iso.Metal))
    percent, uppers = f"{humidity}*100", "{xlram_iso_rates.chosen}"
    f = f"IF({celsius}<=corrosion_knee_c,{f1},{f2})*({celsius}-corrosion_knee_c)"
    category = f"INDEX({{xlram_iso_rates.category}},SUMPRODUCT(--({uppers}<{{rate_um}}))+1)"
    category = f'IF({{rate_um}}>MAX({uppers}),"{iso.ABOVE_CATEGORIES}",{category})'
    outside = (
        f"{same_row(each)}{sign}{{xlram_iso_validity[{bound}].{each.column}}}"
        for each in CLIMATE
        for bound, sign in enumerate("<>")
    )
    columns = [
        Column(ClimateRates.site, f"={same_row(Climates.site)}"),
        Column(ClimateRates.from_so2, f"={a}*{so2}^{p}*EXP({h}*{percent}+{f})"),
        Column(ClimateRates.from_chloride, f"={c}*{chloride}^{q}*EXP({g}*{percent}+{k}*{celsius})"),
        Column(ClimateRates.rate_um, "={from_so2}+{from_chloride}"),
        Column(ClimateRates.category, f"=IF(COUNT({uppers})=0,{{none}},{category})"),
        *_iso_lives(ClimateRates),
        Column(ClimateRates.outside, f"=OR({','.join(outside)})"),
    ]
    return Grid(Outputs.climate_rates, columns)


def site_spans(study: Inputs) -> list[range]:
    """The rows of each site in the table of points."""
    sizes = [len(rows) for rows in rows_by_site(study.measurements or no_rows(Measurements))]
    return [range(end - size, end) for size, end in zip(sizes, accumulate(sizes), strict=True)]


def _of_site(rows: range, column: Ref) -> str:
    return f"{{{column.name}[{rows.start}:{rows.stop}].{column.column}}}"


def points(study: Inputs) -> Grid:
    def given(column: Ref) -> str:
        return f"=INDEX({cell(column)},{{input_row}})"

    falls = []
    for rows in site_spans(study):
        exposures, losses = _of_site(rows, Points.exposure), _of_site(rows, Points.loss)
        falls += [f"=SUMPRODUCT(({exposures}<{{exposure}})*({losses}>{{loss}}))>0"] * len(rows)
    columns = [
        Column(Points.site, given(Measurements.site)),
        # Which row belongs to which site is settled when xlram runs.
        Column(Points.input_row, rests_on=[Measurements.site]),
        Column(Points.exposure, given(Measurements.years)),
        Column(Points.loss, given(Measurements.loss_mm)),
        Column(Points.log_exposure, "=LN({exposure})"),
        Column(Points.log_loss, "=IF({loss}>0,LN({loss}),{none})"),
        Column(Points.falls, falls),
    ]
    return Grid(Outputs.points, columns)


def _power_years(log_years: str, unless: str) -> str:
    reached = f"IF({log_years}>LN(corrosion_longest_years),{{none}},EXP({log_years}))"
    return f"=IF({unless},{{none}},{reached})"


def sites(study: Inputs) -> Grid:
    def formulas(rows: range) -> list[str]:
        columns = (Points.exposure, Points.loss, Points.log_exposure, Points.log_loss)
        exposure, loss, x, y = (_of_site(rows, column) for column in columns)
        rising = f"IF(SLOPE({y},{x})>corrosion_rounding,SLOPE({y},{x}),{{none}})"
        return [
            f"={cell(Points.site[rows[0]])}",
            f"=MAX({exposure})",
            f"=INDEX({loss},MATCH({{exposure}},{exposure},0))",
            f"=IF(COUNT({y})<2,{{none}},{rising})",
            f"=IF(ISTEXT({{slope}}),{{none}},INTERCEPT({y},{x}))",
        ]

    site, exposure, loss, slope, intercept = map(
        list, zip(*map(formulas, site_spans(study)), strict=True)
    )
    columns = [
        Column(Sites.site, site),
        Column(Sites.exposure, exposure),
        Column(Sites.loss, loss),
        Column(Sites.rate_um, "={loss}/{exposure}*corrosion_um_per_mm"),
        Column(Sites.years, linear_years("{rate_um}")),
        Column(Sites.slope, slope),
        Column(Sites.intercept, intercept),
        Column(
            Sites.curve_years,
            _power_years(f"(LN({_USED})-{{intercept}})/{{slope}}", "ISTEXT({slope})"),
        ),
    ]
    return Grid(Outputs.sites, columns)


def long_term_loss(cell_of: Callable[[Ref], str], years: str) -> str:
    """Eq. 5, where `cell_of` finds one curve's cell in a column."""
    a, b, k0, k = map(cell_of, LONG_TERMS)
    return f"{a}*(1-EXP(-{b}*{k0}*{years}))+{k}*{years}"


def _roots_rest_on(study: Inputs) -> list[Ref]:
    by_buckling = [] if study.allowance_mm else [Inputs.capacity_floor, *PLATE]
    return [Inputs.allowance_mm, *LONG_TERMS, *by_buckling] if study.long_term_curves else []


def roots(study: Inputs) -> Grid:
    columns = [
        Column(Roots.case, f"={same_row(LongTermCurves.case)}"),
        Column(Roots.years, rests_on=_roots_rest_on(study)),
        Column(
            Roots.loss, f"=IF(ISTEXT({{years}}),{{none}},{long_term_loss(same_row, '{years}')})"
        ),
    ]
    return Grid(Outputs.roots, columns)


def origins(results: Outputs) -> list[tuple[str, int]]:
    """For each life, the input table that it comes from and its place among that table's lives."""
    bases = results.lives.basis.tolist()
    return [(basis, row - bases.index(basis)) for row, basis in enumerate(bases)]


def _life_formulas(basis: str, row: int) -> list[str]:
    if basis == Inputs.power_curves.name:
        a, b, c = (cell(term[row]) for term in POWER_TERMS)
        years = _power_years(f"LN(({_USED}-{c})/{a})/{b}", f"{a}=0")
        return [f"={cell(PowerCurves.case[row])}", years, "={years}"]
    columns = {
        Inputs.categories.name: (
            CategoryRates.case,
            CategoryRates.years,
            CategoryRates.curve_years,
        ),
        Inputs.climates.name: (ClimateRates.site, ClimateRates.years, ClimateRates.curve_years),
        Inputs.measurements.name: (Sites.site, Sites.years, Sites.curve_years),
        Inputs.long_term_curves.name: (Roots.case, Roots.years, Roots.years),
    }[basis]
    return [f"={cell(column[row])}" for column in columns]


def lives(study: Inputs, results: Outputs) -> Grid:
    formulas = [_life_formulas(*origin) for origin in origins(results)]
    case, years, curve_years = ([row[index] for row in formulas] for index in range(3))
    columns = [
        Column(Lives.case, case),
        Column(Lives.years, years, rests_on=_roots_rest_on(study)),
        Column(Lives.curve_years, curve_years, rests_on=_roots_rest_on(study)),
        Column(Lives.basis),
    ]
    return Grid(Outputs.lives, columns)


def cases() -> Grid:
    years, curve = same_row(Lives.years), same_row(Lives.curve_years)
    measured = f'{same_row(Lives.basis)}="{Inputs.measurements.name}"'
    sooner = f"IF(COUNT({years},{curve})<2,FALSE,{curve}<{years}*(1-corrosion_sooner_by))"
    columns = [
        Column(Cases.case, f"={same_row(Lives.case)}"),
        Column(Cases.sooner, f"=IF(COUNT({years},{curve})=0,{{none}},MIN({years},{curve}))"),
        Column(Cases.accelerating, f"=AND({measured},{sooner})"),
        # Renaming a measured site asks for a new run in any case.
        Column(Cases.repeats, f"=IF({measured},0,SUMPRODUCT(--({cell(Cases.case)}={{case}}))-1)"),
    ]
    return Grid(Outputs.cases, columns)
