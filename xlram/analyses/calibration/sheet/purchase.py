"""The purchase on the sheet: losses, options, the choice, and the tests behind the findings."""

from xlram.analyses.calibration import spec
from xlram.analyses.calibration.model import CHOSEN, WAIT_DIGITS
from xlram.analyses.calibration.purchase import DAY_DIGITS
from xlram.analyses.calibration.sheet import states
from xlram.analyses.calibration.sheet.layout import DISTRIBUTIONS, RANGE, Layout, at, given, rows
from xlram.analyses.calibration.sheet.queue import UNSTABLE
from xlram.document.blocks import Column, Grid
from xlram.words import Text


def _by_method(published: str, standard: str) -> str:
    return f"IF(calibration_published,{published},{standard})"


def _own_options(layout: Layout, column: str, row: int) -> str:
    return rows(spec.OPTIONS.name, column, row * layout.options, layout.options)


def results(layout: Layout) -> Grid:
    def cheapest(method: str) -> Column:
        def formula(row: int) -> str:
            totals, units = (_own_options(layout, name, row) for name in (method, "units"))
            return f"=INDEX({units},MATCH(MIN({totals}),{totals},0))"

        return Column(f"{method}_units", layout.each(formula))

    def totals(row: int) -> str:
        return _own_options(layout, "total_cost", row)

    margin = layout.each(lambda row: f"=SMALL({totals(row)},2)/{{total_cost}}-1")
    return Grid(
        spec.RESULTS.name,
        [
            Column("equipment"),
            Column("units", "=" + _by_method("{published_units}", "{standard_units}")),
            Column("total_cost", layout.each(lambda row: f"=MIN({totals(row)})")),
            cheapest("published"),
            cheapest("standard"),
            Column("margin", margin if layout.options > 1 else None),
        ],
    )


def losses(layout: Layout) -> Grid:
    def down_days(row: int) -> str:
        shortage = at(spec.SHORTAGES.name, "standard_shortage", row * layout.options)
        published = "{calibration_methods@published_days}"
        return "=" + _by_method(published, f"{shortage}*calibration_operating_days")

    depreciation = _by_method(
        "{calibration_methods@published_depreciation}",
        "{calibration_methods@standard_depreciation}",
    )
    return Grid(
        spec.LOSSES.name,
        [
            Column("equipment"),
            Column("annual_depreciation", f"={depreciation}"),
            Column("daily_loss", "={annual_depreciation}/calibration_operating_days"),
            Column("down_days", layout.each(down_days)),
            Column("annual_loss", "={daily_loss}*{down_days}"),
        ],
    )


def options(layout: Layout) -> Grid:
    def led(figure: str) -> str:
        return _by_method(
            f"{{calibration_shortages@published_{figure}}}",
            f"{{calibration_shortages@standard_{figure}}}",
        )

    def total(method: str) -> Column:
        loss = f"{{calibration_shortages@{method}_loss}}"
        return Column(method, f"={{purchase_cost}}+calibration_years*{loss}")

    def chosen(row: int) -> str:
        return f'=IF({{units}}={at(spec.RESULTS.name, "units", row)},"{CHOSEN}","")'

    purchase = layout.each(lambda row: f"={{units}}*{given('price', row)}", layout.options)
    return Grid(
        spec.OPTIONS.name,
        [
            Column("equipment"),
            Column("units", rests_on=[*RANGE, *DISTRIBUTIONS]),
            Column("purchase_cost", purchase),
            Column("shortage", f"={led('shortage')}", rests_on=layout.shortage_rests_on),
            Column("loss_cost", f"=calibration_years*{led('loss')}"),
            Column("total_cost", "={purchase_cost}+{loss_cost}"),
            total("published"),
            total("standard"),
            Column("chosen", layout.each(chosen, layout.options)),
        ],
        note=Text("Shortage is the share of time with too few units on hand."),
        highlight='={chosen}<>""',
    )


def methods() -> Grid:
    def depreciation(sign: str) -> str:
        written_off = f"(1{sign}calibration_residual_ratio)"
        return f"={given('asset_price')}*{written_off}/calibration_depreciation_years"

    observed = given("observed_sojourn_days")
    visits = f"calibration_calendar_days/{given('cycle_days')}"
    days = f"ROUNDUP(ROUND({{sojourn}},{DAY_DIGITS}),0)*{{visits}}"
    return Grid(
        spec.METHODS.name,
        [
            Column("equipment"),
            Column("standard_depreciation", depreciation("-")),
            Column("published_depreciation", depreciation("+")),
            Column(
                "sojourn",
                f"=IF(ISNUMBER({observed}),{observed},{{calibration_queue@sim_sojourn_days}})",
            ),
            Column("visits", f"=IF({visits}>=1,ROUND(ROUND({visits},{DAY_DIGITS}),0),{visits})"),
            Column("published_days", f"=MIN({days},calibration_calendar_days)"),
        ],
    )


def shortages(layout: Layout) -> Grid:
    def of(column: str, row: int) -> str:
        return at(spec.METHODS.name, column, row)

    def published(name: str, formula: str) -> Column:
        def made(row: int) -> str:
            figure = formula.format(
                days=of("published_days", row), depreciation=of("published_depreciation", row)
            )
            return f"=IF({{units}}>{given('required', row)},0,{figure})"

        return Column(name, layout.each(made, layout.options))

    def standard_loss(row: int) -> str:
        return f"={of('standard_depreciation', row)}*{{standard_shortage}}"

    closed = [
        states.shortage(layout, row, spares)
        for row in range(layout.count)
        for spares in range(layout.options)
    ]
    return Grid(
        spec.SHORTAGES.name,
        [
            Column("equipment"),
            Column("units"),
            published("published_shortage", "{days}/calibration_calendar_days"),
            published("published_loss", "{depreciation}/calibration_operating_days*{days}"),
            Column("standard_shortage", closed, rests_on=layout.shortage_rests_on),
            Column("standard_loss", layout.each(standard_loss, layout.options)),
        ],
    )


def flags(layout: Layout) -> Grid:
    wait, margin = "{calibration_queue@wait_days}", "{calibration_results@margin}"
    low, high = "{calibration_queue@sim_wait_low}", "{calibration_queue@sim_wait_high}"
    markov = f'OR({given("servers")}=1,{given("turnaround_distribution")}="exponential")'
    exact = f'AND({given("cycle_distribution")}="exponential",{markov})'
    noticeable = f"ROUND({wait}/{given('turnaround_days')},{WAIT_DIGITS})>0"
    outside = f"AND(NOT({{approximate_theory}}),{noticeable},OR({wait}<{low},{wait}>{high}))"
    last = layout.each(
        lambda row: f"={{calibration_results@units}}=MAX({_own_options(layout, 'units', row)})"
    )
    return Grid(
        spec.FLAGS.name,
        [
            Column("equipment"),
            Column("unstable_queue", f"={UNSTABLE}"),
            Column("at_limit", last),
            Column(
                "methods_differ",
                "={calibration_results@published_units}<>{calibration_results@standard_units}",
            ),
            Column("close_call", f"=IF(ISNUMBER({margin}),{margin}<calibration_close,FALSE)"),
            Column("approximate_theory", f"=NOT(OR({{unstable_queue}},{exact}))"),
            Column("simulation_differs", f"=IF(COUNT({wait},{low})=2,{outside},FALSE)"),
        ],
    )


def tallies() -> Grid:
    columns = [f"{{calibration_flags.{code}}}" for code in spec.CODES]
    counts = [f"SUMPRODUCT(--({column}=TRUE))" for column in columns]
    first = '=IF(ISNUMBER({{count}}),INDEX({{calibration_flags.equipment}},MATCH(TRUE,{},0)),"")'
    return Grid(
        spec.TALLIES.name,
        [
            Column("finding"),
            Column("count", [f"=IF({count}>0,{count},{{none}})" for count in counts]),
            Column("first", [first.format(column) for column in columns]),
        ],
    )
