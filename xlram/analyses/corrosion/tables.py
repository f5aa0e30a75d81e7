"""The formulas that turn each kind of exposure into a life."""

from collections.abc import Iterator
from dataclasses import asdict, fields
from itertools import accumulate

from xlram.analyses.corrosion import iso
from xlram.analyses.corrosion.inputs import (
    ALLOWANCE,
    CATEGORY_TABLE,
    CLIMATES,
    FLOOR,
    LONG_TERM_CURVES,
    MEASUREMENTS,
    PLATE,
    POWER_CURVES,
)
from xlram.analyses.corrosion.model import rows_by_site, rows_of
from xlram.analyses.corrosion.spec import (
    CASES,
    CATEGORY_RATES,
    CLIMATE_RATES,
    LIVES,
    POINTS,
    ROOTS,
    SITES,
)
from xlram.document.blocks import Column, Grid
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.words import Text

USED = "corrosion_allowance_used_mm"
SITE_NAMES = [f"{MEASUREMENTS.name}.site"]  # which row belongs to which site is settled by the run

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
        Field("category", CATEGORY_TABLE.columns[0].label, kind="text"),
        Field("steel", Text("Steel"), digits=1),
        Field("zinc", Text("Zinc"), digits=1),
        Field("copper", Text("Copper"), digits=1),
        Field("chosen", Text("The chosen metal"), digits=1, optional=True),
    ],
)
VALIDITY = Table(
    "xlram_iso_validity",
    Text("Range in which the dose-response function holds"),
    [Field("bound", Text("Bound"), kind="text"), *(CLIMATES.by_name[name] for name in iso.VALID)],
)


def standard_tables(values: Results) -> Iterator[Grid]:
    def listed(table: Table) -> list[Column]:
        return [Column(field.name) for field in table.columns]

    rates = f"CHOOSE(corrosion_metal_row,{{{'},{'.join(iso.UPPER_RATES)}}},{{none}})"
    chosen = iso.UPPER_RATES.get(values["corrosion_metal"], [None] * len(iso.CATEGORIES))
    yield Grid(
        UPPER_RATES,
        [*listed(UPPER_RATES)[:-1], Column("chosen", f"={rates}")],
        data={"category": iso.CATEGORIES, **iso.UPPER_RATES, "chosen": chosen},
    )
    metals = [asdict(metal) for metal in iso.METALS.values()]
    coefficients = {name: [metal[name] for metal in metals] for name in metals[0]}
    yield Grid(METALS, listed(METALS), data={"metal": list(iso.METALS), **coefficients})
    if values.has(CLIMATES.name):
        bounds = [Text("Lower bound"), Text("Upper bound")]
        yield Grid(VALIDITY, listed(VALIDITY), data={"bound": bounds, **iso.VALID})


def of_metal(coefficient: str) -> str:
    return f"INDEX({{{METALS.name}.{coefficient}}},corrosion_metal_row)"


def linear_years(rate: str) -> str:
    depth = f"{USED}*corrosion_um_per_mm"
    return f"=IF(N({rate})*corrosion_longest_years<{depth},{{none}},{depth}/{rate})"


def _iso_lives() -> list[Column]:
    b, knee = "corrosion_time_exponent", "corrosion_tangent_years"
    later = f"{knee}+({{years}}-{knee}^{b})/({b}*{knee}^({b}-1))"
    curve = f"=IF(ISTEXT({{years}}),{{none}},IF({{years}}<={knee}^{b},{{years}}^(1/{b}),{later}))"
    return [Column("years", linear_years("{rate_um}")), Column("curve_years", curve)]


def category_rates() -> Grid:
    rate = (
        f"=INDEX({{{UPPER_RATES.name}.chosen}},MATCH({{case}},{{{UPPER_RATES.name}.category}},0))"
    )
    name = Column("case", f"=UPPER({{{CATEGORY_TABLE.name}@category}})")
    return Grid(CATEGORY_RATES.name, [name, Column("rate_um", rate), *_iso_lives()])


def climate_rates() -> Grid:
    cells = {name: f"{{{CLIMATES.name}@{name}}}" for name in iso.VALID}
    celsius, humidity, so2, chloride = cells.values()
    a, p, h, f1, f2, c, q, g, k, _ = (of_metal(each.name) for each in fields(iso.Metal))
    percent = f"{humidity}*100"
    f = f"IF({celsius}<=corrosion_knee_c,{f1},{f2})*({celsius}-corrosion_knee_c)"
    uppers = f"{{{UPPER_RATES.name}.chosen}}"
    category = f"INDEX({{{UPPER_RATES.name}.category}},SUMPRODUCT(--({uppers}<{{rate_um}}))+1)"
    category = f'IF({{rate_um}}>MAX({uppers}),"{iso.ABOVE_CATEGORIES}",{category})'
    outside = (
        f"{cell}<{{{VALIDITY.name}[0].{name}}},{cell}>{{{VALIDITY.name}[1].{name}}}"
        for name, cell in cells.items()
    )
    return Grid(
        CLIMATE_RATES.name,
        [
            Column("site", f"={{{CLIMATES.name}@site}}"),
            Column("from_so2", f"={a}*{so2}^{p}*EXP({h}*{percent}+{f})"),
            Column("from_chloride", f"={c}*{chloride}^{q}*EXP({g}*{percent}+{k}*{celsius})"),
            Column("rate_um", "={from_so2}+{from_chloride}"),
            Column("category", f"=IF(COUNT({uppers})=0,{{none}},{category})"),
            *_iso_lives(),
            Column("outside", f"=OR({','.join(outside)})"),
        ],
    )


def site_spans(values: Results) -> list[range]:
    """The rows of each site in the table of points."""
    sizes = [len(rows) for rows in rows_by_site(rows_of(values, MEASUREMENTS))]
    return [range(end - size, end) for size, end in zip(sizes, accumulate(sizes), strict=True)]


def _of_site(rows: range, column: str) -> str:
    return f"{{{POINTS.name}[{rows.start}:{rows.stop}].{column}}}"


def points(values: Results) -> Grid:
    def given(column: str) -> str:
        return f"=INDEX({{{MEASUREMENTS.name}.{column}}},{{input_row}})"

    falls = []
    for rows in site_spans(values):
        exposures, losses = _of_site(rows, "exposure"), _of_site(rows, "loss")
        falls += [f"=SUMPRODUCT(({exposures}<{{exposure}})*({losses}>{{loss}}))>0"] * len(rows)
    return Grid(
        POINTS.name,
        [
            Column("site", given("site")),
            Column("input_row", rests_on=SITE_NAMES),
            Column("exposure", given("years")),
            Column("loss", given("loss_mm")),
            Column("log_exposure", "=LN({exposure})"),
            Column("log_loss", "=IF({loss}>0,LN({loss}),{none})"),
            Column("falls", falls),
        ],
    )


def _power_years(log_years: str, unless: str) -> str:
    reached = f"IF({log_years}>LN(corrosion_longest_years),{{none}},EXP({log_years}))"
    return f"=IF({unless},{{none}},{reached})"


def sites(values: Results) -> Grid:
    def each_site(formula: str) -> list[str]:
        """The formula with each <column> standing for one site's rows of the table of points."""
        formulas = []
        for rows in site_spans(values):
            text = formula.replace("<site>", f"{{{POINTS.name}[{rows[0]}].site}}")
            for field in POINTS.columns:
                text = text.replace(f"<{field.name}>", _of_site(rows, field.name))
            formulas.append(text)
        return formulas

    logs = "<log_loss>,<log_exposure>"
    rising = f"IF(SLOPE({logs})>corrosion_rounding,SLOPE({logs}),{{none}})"
    by_fit = _power_years(f"(LN({USED})-{{intercept}})/{{slope}}", "ISTEXT({slope})")
    return Grid(
        SITES.name,
        [
            Column("site", each_site("=<site>")),
            Column("exposure", each_site("=MAX(<exposure>)")),
            Column("loss", each_site("=INDEX(<loss>,MATCH({exposure},<exposure>,0))")),
            Column("rate_um", "={loss}/{exposure}*corrosion_um_per_mm"),
            Column("years", linear_years("{rate_um}")),
            Column("slope", each_site(f"=IF(COUNT(<log_loss>)<2,{{none}},{rising})")),
            Column("intercept", each_site(f"=IF(ISTEXT({{slope}}),{{none}},INTERCEPT({logs}))")),
            Column("curve_years", by_fit),
        ],
    )


def long_term_loss(cell: str, years: str) -> str:
    """Eq. 5, where `cell` turns a column's name into its reference."""
    a, b, k0, k = (cell.replace("<column>", name) for name in ("a", "b", "k0", "k"))
    return f"{a}*(1-EXP(-{b}*{k0}*{years}))+{k}*{years}"


def _roots_rest_on(values: Results) -> list[str]:
    if not values.has(LONG_TERM_CURVES.name):
        return []
    terms = [f"{LONG_TERM_CURVES.name}.{field.name}" for field in LONG_TERM_CURVES.columns[1:]]
    by_buckling = [] if values.has(ALLOWANCE) else [FLOOR, *(field.name for field in PLATE)]
    return [ALLOWANCE, *terms, *by_buckling]


def roots(values: Results) -> Grid:
    loss = long_term_loss(f"{{{LONG_TERM_CURVES.name}@<column>}}", "{years}")
    return Grid(
        ROOTS.name,
        [
            Column("case", f"={{{LONG_TERM_CURVES.name}@case}}"),
            Column("years", rests_on=_roots_rest_on(values)),
            Column("loss", f"=IF(ISTEXT({{years}}),{{none}},{loss})"),
        ],
    )


def origins(values: Results) -> list[tuple[str, int]]:
    """For each life, the input table that it comes from and its place among that table's lives."""
    bases = values[LIVES.name]["basis"].tolist()
    return [(basis, row - bases.index(basis)) for row, basis in enumerate(bases)]


def _life_formulas(basis: str, row: int) -> list[str]:
    if basis == POWER_CURVES.name:
        case, a, b, c = (f"{{{basis}[{row}].{field.name}}}" for field in POWER_CURVES.columns)
        years = _power_years(f"LN(({USED}-{c})/{a})/{b}", f"{a}=0")
        return [f"={case}", years, "={years}"]
    table, columns = {
        CATEGORY_TABLE.name: (CATEGORY_RATES, ("case", "years", "curve_years")),
        CLIMATES.name: (CLIMATE_RATES, ("site", "years", "curve_years")),
        MEASUREMENTS.name: (SITES, ("site", "years", "curve_years")),
        LONG_TERM_CURVES.name: (ROOTS, ("case", "years", "years")),
    }[basis]
    return [f"={{{table.name}[{row}].{column}}}" for column in columns]


def lives(values: Results) -> Grid:
    formulas = [_life_formulas(*origin) for origin in origins(values)]
    rests_on = _roots_rest_on(values)
    case, years, curve_years = ([row[index] for row in formulas] for index in range(3))
    return Grid(
        LIVES.name,
        [
            Column("case", case),
            Column("years", years, rests_on=rests_on),
            Column("curve_years", curve_years, rests_on=rests_on),
            Column("basis"),
        ],
    )


def cases() -> Grid:
    case, years, curve, basis = (f"{{{LIVES.name}@{field.name}}}" for field in LIVES.columns)
    measured = f'{basis}="{MEASUREMENTS.name}"'
    sooner = f"IF(COUNT({years},{curve})<2,FALSE,{curve}<{years}*(1-corrosion_sooner_by))"
    return Grid(
        CASES.name,
        [
            Column("case", f"={case}"),
            Column("sooner", f"=IF(COUNT({years},{curve})=0,{{none}},MIN({years},{curve}))"),
            Column("never", "=ISTEXT({sooner})"),
            Column("at_once", "=AND(ISNUMBER({sooner}),N({sooner})<corrosion_shortest_years)"),
            Column("accelerating", f"=AND({measured},{sooner})"),
        ],
    )
