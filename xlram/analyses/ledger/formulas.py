"""The ledger's figures and tables, with their formulas."""

from xlram.analyses.ledger.findings import category_count, is_long
from xlram.analyses.ledger.spec import (
    MOST_CATEGORIES,
    Categories,
    Entries,
    IndexSteps,
    Inputs,
    Months,
    Outputs,
    Steps,
    Years,
)
from xlram.document import Column, Figure, Figures, Grid, cell
from xlram.words import Ref, Text

DATE, CATEGORY, AMOUNT = map(cell, (Entries.date, Entries.category, Entries.cost))


def _start_of(month: str) -> str:
    """The first day of a month of this row's fiscal year. DATE carries months over into years."""
    start = Inputs.fiscal_start_month.name
    return f"DATE({{year}}-({start}>1),{start}{month},1)"


_START, _END = _start_of(""), _start_of("+ledger_months_a_year")
# An entry holds a date, or a year alone.
_DATED, _UNDATED = f'{DATE},">="&{_START},{DATE},"<"&{_END}', f"{DATE},{{year}}"
_IN_MONTH = f'{DATE},">="&{_start_of("+{month}-1")},{DATE},"<"&{_start_of("+{month}")}'
_LOGS, _FITTED = "{ledger_steps.log_cost}", "{ledger_steps.fitted_year}"
_LINE = f"(AVERAGE({_LOGS})+ledger_slope*({{year}}-AVERAGE({_FITTED})))"
_HAS_ENTRIES = "({ledger_steps.entries}>0)"


_CONSTANTS = (
    Outputs.rounding,
    Outputs.months_a_year,
    Outputs.months_short,
    Outputs.confidence,
    Outputs.no_growth,
    Outputs.per_cent_above,
    Outputs.largest_index_step,
)
_YEARS, _YEAR, _INDEX = "{ledger_basis.year}", "{ledger_basis@year}", "{ledger_basis@price_index}"
_NEXT_INDEX = f"SUMIF({_YEARS},{{next_year}},{{ledger_basis.price_index}})"
INDEX_STEPS = Grid(
    Outputs.index_steps,
    [
        Column(
            IndexSteps.next_year,
            f'=SMALL({_YEARS},MIN(COUNTIF({_YEARS},"<="&{_YEAR})+1,COUNT({_YEARS})))',
        ),
        Column(
            IndexSteps.too_large,
            f"=IF(MAX({_INDEX},{_NEXT_INDEX})>ledger_largest_index_step*MIN({_INDEX},{_NEXT_INDEX}),1,0)",
        ),
    ],
)


def _used_in(years: str) -> str:
    return f"({{ledger_months.year}}{years})*{{ledger_months.used}}"


def _last_month(years: str) -> str:
    return f"=SUMPRODUCT(MAX({_used_in(years)}*{{ledger_months.month}}))"


def _first_month(years: str) -> str:
    """Counted back from the year's end, since Excel 2016 has no MINIFS."""
    end = "ledger_months_a_year+1"
    return f"={end}-SUMPRODUCT(MAX({_used_in(years)}*({end}-{{ledger_months.month}})))"


def _of_year(year: str, column: str) -> str:
    return f"SUMIF({{ledger_steps.year}},{year},{{ledger_steps.{column}}})"


class Formulas:
    """In a long ledger, whatever would read every entry is a marked value."""

    def __init__(self, study: Inputs, results: Outputs) -> None:
        self.results = results
        self.long, self.has_basis = is_long(study), study.basis is not None
        self.rests_on = (Inputs.entries, Inputs.fiscal_start_month) if self.long else ()

    def _over_entries(self, name: Ref, formula: str | list[str]) -> Column:
        return Column(name, None if self.long else formula, rests_on=self.rests_on)

    def figures(self) -> Figures:
        counts = "{ledger_years.counts}"
        mean = f"SUMPRODUCT(--{counts},{{ledger_years.adjusted_cost}})/SUMPRODUCT(--{counts})"
        first = f"INDEX({{ledger_years.trend}},MATCH(TRUE,{counts},0))"
        with_trend, with_margin = "ISNUMBER(ledger_slope)", "ISNUMBER(ledger_slope_margin)"
        formulas = {
            Outputs.annual_cost: (f"SUMPRODUCT(--{counts})>0", mean),
            Outputs.first_year_cost: (with_trend, first),
            Outputs.growth: (with_trend, "EXP(ledger_slope)-1"),
            Outputs.growth_low: (with_margin, "EXP(ledger_slope-ledger_slope_margin)-1"),
            Outputs.growth_high: (with_margin, "EXP(ledger_slope+ledger_slope_margin)-1"),
        }
        return Figures(
            Text("Result"),
            [
                Figure(
                    name,
                    f"=IF(ledger_off_table,{{off_table}},IF({known},{formula},{{none}}))",
                    rests_on=self.rests_on,
                )
                for name, (known, formula) in formulas.items()
            ],
        )

    def years(self) -> Grid:
        entries, divisor = "{ledger_steps@entries}", "{ledger_steps@divisor}"
        total = f"SUMIFS({AMOUNT},{_DATED})+SUMIFS({AMOUNT},{_UNDATED})"
        return Grid(
            Outputs.years,
            [
                Column(Years.year),
                self._over_entries(Years.cost, f"=IF({entries}=0,{{none}},{total})"),
                Column(
                    Years.adjusted_cost,
                    f"=IF(COUNT({{cost}},{divisor})=2,{{cost}}/{divisor},{{none}})",
                ),
                Column(Years.counts, f"=AND({entries}>0,NOT({{ledger_steps@partial}}))"),
                Column(
                    Years.trend, f"=IF(AND({{counts}},NOT(ledger_no_trend)),EXP{_LINE},{{none}})"
                ),
            ],
        )

    def steps(self) -> Grid:
        short = "IF(ledger_skips_no_month,1,ledger_months_short)"
        late = f"AND({{year}}=ledger_first_year,{{first_month}}-ledger_earliest_month>={short})"
        early = f"AND({{year}}=ledger_last_year,ledger_latest_month-{{last_month}}>={short})"
        divisor = None
        if self.has_basis:
            product = (
                "SUMPRODUCT(--({ledger_basis.year}={year}),{ledger_basis.systems},"
                "{ledger_basis.price_index})*ledger_index_scale"
            )
            divisor = f"=IF(COUNTIF({{ledger_basis.year}},{{year}})=1,{product},{{none}})"
        counts, adjusted = "{ledger_years@counts}", "{ledger_years@adjusted_cost}"
        positive = (
            f"AND({counts},ISNUMBER({adjusted}),N({{ledger_years@cost}})>ledger_least_positive)"
        )
        unfitted = "OR(ledger_no_trend,ISTEXT({log_cost}))"
        return Grid(
            Outputs.steps,
            [
                Column(Steps.year),
                self._over_entries(Steps.entries, f"=COUNTIFS({_DATED})+COUNTIFS({_UNDATED})"),
                Column(Steps.first_month, _first_month("={year}")),
                Column(Steps.last_month, _last_month("={year}")),
                Column(Steps.partial, f"=OR({late},{early})"),
                Column(
                    Steps.systems,
                    "=SUMIF({ledger_basis.year},{year},{ledger_basis.systems})"
                    if self.has_basis
                    else None,
                ),
                Column(Steps.divisor, divisor),
                Column(Steps.log_cost, f"=IF({positive},LN({adjusted}),{{none}})"),
                Column(Steps.fitted_year, "=IF(ISNUMBER({log_cost}),{year},{none})"),
                Column(Steps.residual, f"=IF({unfitted},{{none}},{{log_cost}}-{_LINE})"),
            ],
        )

    def months(self) -> Grid:
        used = self._over_entries(Months.used, f"=SIGN(COUNTIFS({_IN_MONTH})+COUNTIFS({_UNDATED}))")
        return Grid(Outputs.months, [Column(Months.year), Column(Months.month), used])

    def workings(self) -> Figures:
        off_table = ["FALSE" if self.long else f"SUM({{ledger_steps.entries}})<COUNTA({DATE})"]
        if self.has_basis:
            off_table.append("SUMPRODUCT({ledger_years.counts}*ISTEXT({ledger_steps.divisor}))>0")
        per_cent = "=IF(MIN({ledger_basis.price_index})>ledger_per_cent_above,1/100,1)"
        largest = f"=ledger_rounding*MAX(MAX({AMOUNT}),-MIN({AMOUNT}))"
        years_back = f"SUMPRODUCT(MAX({_HAS_ENTRIES}*(ledger_last_year-{{ledger_steps.year}})))"
        span = (
            f"(ledger_last_year-ledger_first_year)*ledger_months_a_year"
            f"+{_of_year('ledger_last_year', 'last_month')}"
            f"-{_of_year('ledger_first_year', 'first_month')}+1"
        )
        freedom = f"COUNT({_LOGS})-2"
        error = f"SQRT(SUMSQ({{ledger_steps.residual}})/({freedom})/DEVSQ({_FITTED}))"
        margin = f"T.INV.2T(1-ledger_confidence,{freedom})*{error}"
        return Figures(
            Text("Workings"),
            [
                Figure(Outputs.off_table, f"=OR({','.join(off_table)})"),
                Figure(Outputs.first_year, f"=ledger_last_year-{years_back}"),
                Figure(
                    Outputs.last_year, f"=SUMPRODUCT(MAX({_HAS_ENTRIES}*{{ledger_steps.year}}))"
                ),
                Figure(Outputs.earliest_month, _first_month(">ledger_first_year")),
                Figure(Outputs.latest_month, _last_month("<ledger_last_year")),
                Figure(Outputs.skips_no_month, f"=SUM({{ledger_months.used}})={span}"),
                Figure(Outputs.index_scale, per_cent if self.has_basis else "=1"),
                Figure(
                    Outputs.least_positive, None if self.long else largest, rests_on=self.rests_on
                ),
                Figure(Outputs.no_trend, f"=COUNT({_LOGS})<2"),
                Figure(
                    Outputs.slope,
                    f"=IF(ledger_no_trend,{{none}},SLOPE({_LOGS},{{ledger_steps.year}}))",
                ),
                Figure(Outputs.slope_margin, f"=IF({freedom}<1,{{none}},{margin})"),
                *map(Figure, _CONSTANTS),
            ],
        )

    def by_category(self) -> Grid:
        in_year = f"(({DATE}>={_START})*({DATE}<{_END})+({DATE}={{year}}))"
        # SUMIFS would read a category such as "*" or ">5" as a pattern.
        listed = f'=SUMPRODUCT({in_year}*({CATEGORY}&""={{category}}),{AMOUNT})'
        count, formulas = category_count(self.results), []
        for year in range(len(self.results.years)):
            formulas += [listed] * min(count, MOST_CATEGORIES)
            if count > MOST_CATEGORIES:
                kept = f"{{ledger_categories[{year * count}:{(year + 1) * count - 1}].cost}}"
                formulas.append(f"=N({{ledger_years[{year}].cost}})-SUM({kept})")
        cost = self._over_entries(Categories.cost, formulas)
        return Grid(
            Outputs.categories, [Column(Categories.year), Column(Categories.category), cost]
        )
