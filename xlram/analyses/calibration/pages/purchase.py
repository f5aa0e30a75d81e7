"""The purchase on the sheet: losses, options and the choice."""

from xlram.analyses.calibration.model import CHOSEN
from xlram.analyses.calibration.pages import states
from xlram.analyses.calibration.pages.layout import DISTRIBUTIONS, RANGE, Layout, given, rows
from xlram.analyses.calibration.purchase import DAY_DIGITS
from xlram.analyses.calibration.spec import (
    Choices,
    Equipment,
    Losses,
    Methods,
    Options,
    Outputs,
    Shortages,
)
from xlram.document import Column, Grid, cell
from xlram.words import Ref, Text


def _by_method(published: str, standard: str) -> str:
    return f"IF(calibration_published,{published},{standard})"


def _options_of(layout: Layout, column: Ref, row: int) -> str:
    return rows(column, row * layout.options, layout.options)


def results(layout: Layout) -> Grid:
    def cheapest(column: Ref, costs: Ref) -> Column:
        def formula(row: int) -> str:
            totals, units = (_options_of(layout, name, row) for name in (costs, Options.units))
            return f"=INDEX({units},MATCH(MIN({totals}),{totals},0))"

        return Column(column, layout.each(formula))

    def totals(row: int) -> str:
        return _options_of(layout, Options.total_cost, row)

    margin = layout.each(lambda row: f"=SMALL({totals(row)},2)/{{total_cost}}-1")
    return Grid(
        Outputs.results,
        [
            Column(Choices.equipment),
            Column(Choices.units, "=" + _by_method("{published_units}", "{standard_units}")),
            Column(Choices.total_cost, layout.each(lambda row: f"=MIN({totals(row)})")),
            cheapest(Choices.published_units, Options.published),
            cheapest(Choices.standard_units, Options.standard),
            Column(Choices.margin, margin if layout.options > 1 else None),
        ],
    )


def losses(layout: Layout) -> Grid:
    def down_days(row: int) -> str:
        shortage = cell(Shortages.standard_shortage[row * layout.options])
        published = "{calibration_methods@published_days}"
        return "=" + _by_method(published, f"{shortage}*calibration_operating_days")

    depreciation = _by_method(
        "{calibration_methods@published_depreciation}",
        "{calibration_methods@standard_depreciation}",
    )
    return Grid(
        Outputs.losses,
        [
            Column(Losses.equipment),
            Column(Losses.annual_depreciation, f"={depreciation}"),
            Column(Losses.daily_loss, "={annual_depreciation}/calibration_operating_days"),
            Column(Losses.down_days, layout.each(down_days)),
            Column(Losses.annual_loss, "={daily_loss}*{down_days}"),
        ],
    )


def options(layout: Layout) -> Grid:
    def led(figure: str) -> str:
        return _by_method(
            f"{{calibration_shortages@published_{figure}}}",
            f"{{calibration_shortages@standard_{figure}}}",
        )

    def total(method: Ref) -> Column:
        loss = f"{{calibration_shortages@{method.column}_loss}}"
        return Column(method, f"={{purchase_cost}}+calibration_years*{loss}")

    def chosen(row: int) -> str:
        return f'=IF({{units}}={cell(Choices.units[row])},"{CHOSEN}","")'

    purchase = layout.each(lambda row: f"={{units}}*{given(Equipment.price, row)}", layout.options)
    return Grid(
        Outputs.options,
        [
            Column(Options.equipment),
            Column(Options.units, rests_on=[*RANGE, *DISTRIBUTIONS]),
            Column(Options.purchase_cost, purchase),
            Column(Options.shortage, f"={led('shortage')}", rests_on=layout.shortage_rests_on),
            Column(Options.loss_cost, f"=calibration_years*{led('loss')}"),
            Column(Options.total_cost, "={purchase_cost}+{loss_cost}"),
            total(Options.published),
            total(Options.standard),
            Column(Options.chosen, layout.each(chosen, layout.options)),
        ],
        note=Text("Shortage is the share of time with too few units on hand."),
        highlight='={chosen}<>""',
    )


def methods() -> Grid:
    def depreciation(sign: str) -> str:
        written_off = f"(1{sign}calibration_residual_ratio)"
        return f"={given(Equipment.asset_price)}*{written_off}/calibration_depreciation_years"

    observed = given(Equipment.observed_sojourn_days)
    visits = f"calibration_calendar_days/{given(Equipment.cycle_days)}"
    days = f"ROUNDUP(ROUND({{sojourn}},{DAY_DIGITS}),0)*{{visits}}"
    return Grid(
        Outputs.methods,
        [
            Column(Methods.equipment),
            Column(Methods.standard_depreciation, depreciation("-")),
            Column(Methods.published_depreciation, depreciation("+")),
            Column(
                Methods.sojourn,
                f"=IF(ISNUMBER({observed}),{observed},{{calibration_queue@sim_sojourn_days}})",
            ),
            Column(
                Methods.visits, f"=IF({visits}>=1,ROUND(ROUND({visits},{DAY_DIGITS}),0),{visits})"
            ),
            Column(Methods.published_days, f"=MIN({days},calibration_calendar_days)"),
        ],
    )


def shortages(layout: Layout) -> Grid:

    def published(name: Ref, formula: str) -> Column:
        def made(row: int) -> str:
            figure = formula.format(
                days=cell(Methods.published_days[row]),
                depreciation=cell(Methods.published_depreciation[row]),
            )
            return f"=IF({{units}}>{given(Equipment.required, row)},0,{figure})"

        return Column(name, layout.each(made, layout.options))

    def standard_loss(row: int) -> str:
        return f"={cell(Methods.standard_depreciation[row])}*{{standard_shortage}}"

    closed = [
        states.shortage(layout, row, spares)
        for row in range(layout.count)
        for spares in range(layout.options)
    ]
    return Grid(
        Outputs.shortages,
        [
            Column(Shortages.equipment),
            Column(Shortages.units),
            published(Shortages.published_shortage, "{days}/calibration_calendar_days"),
            published(Shortages.published_loss, "{depreciation}/calibration_operating_days*{days}"),
            Column(Shortages.standard_shortage, closed, rests_on=layout.shortage_rests_on),
            Column(Shortages.standard_loss, layout.each(standard_loss, layout.options)),
        ],
    )
