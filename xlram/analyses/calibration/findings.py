"""What the calibration analysis concludes and remarks on."""

import math
from collections.abc import Iterator, Sequence

from xlram.analyses.calibration.instruments import OWN_CV, Instrument, instruments_of, plan_of
from xlram.analyses.calibration.spec import (
    CLOSE,
    CODES,
    DOUBTS,
    EQUIPMENT,
    FLAGS,
    MOST_LIVE_SERVERS,
    MOST_SHOWN,
    RESULTS,
    TALLIES,
)
from xlram.analyses.calibration.trace import MOST_LIVE_ROWS, extent_of
from xlram.study.columns import row_count
from xlram.study.findings import Finding, Level
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

LEAST_ROUNDS = 100
_NOTES = ("approximate_theory", "simulation_differs")


def name_of(row: int) -> Ref:
    return Ref(RESULTS.name, row, "equipment")


def shown_rows(values: Results) -> range:
    return range(min(row_count(values[EQUIPMENT.name]), MOST_SHOWN))


def headline(values: Results) -> list[Ref]:
    columns = ("units", "total_cost")
    return [Ref(RESULTS.name, row, column) for row in shown_rows(values) for column in columns]


def verdict(values: Results) -> Phrase:
    count = row_count(values[EQUIPMENT.name])
    buy = Text(
        "Buy {units:.0f} units in all, for {count:.0f} kinds of instrument.",
        units=Ref("calibration_all_units"),
        count=count,
    )
    if count <= MOST_SHOWN:
        items = [
            Text("{units:.0f} × {name}", units=Ref(RESULTS.name, row, "units"), name=name_of(row))
            for row in range(count)
        ]
        buy = Text("Buy {items}.", items=items)
    cost = Ref("calibration_all_cost")
    priced = Either(
        Ref("calibration_published"),
        Text("By the published method, purchase and loss come to {cost:money}.", cost=cost),
        Text("By the standard method, purchase and loss come to {cost:money}.", cost=cost),
    )
    return Join([buy, priced])


def findings(values: Results) -> Iterator[Finding]:
    instruments = instruments_of(values)
    for index, code in enumerate(CODES):
        level: Level = "info" if code in _NOTES else "warning"
        if len(instruments) <= MOST_SHOWN:
            for row in range(len(instruments)):
                message = Join([name_of(row), _said(code, row)], ": ")
                yield Finding(code, message, level, when=Ref(FLAGS.name, row, code))
        else:
            count = Ref(TALLIES.name, index, "count")
            which = _some(count, Ref(TALLIES.name, index, "first"))
            yield Finding(code, Join([which, _said(code, None)], ": "), level, when=count)
    yield from _on_the_inputs(values, instruments)


def _some(count: Ref | int, first: Ref) -> Text:
    return Text("{count:.0f} of the instruments, such as {first}", count=count, first=first)


def _said(code: str, row: int | None) -> Text:
    """A finding's words, with the figures of one instrument where it is about one."""
    match code:
        case "unstable_queue":
            return Text(
                "work reaches the lab at least as fast as it is cleared, so the wait has no "
                "steady value and the simulated one grows with the run. The closed queue still "
                "prices the purchase; consider another server."
            )
        case "at_limit":
            return Text(
                "the largest purchase considered costs least, so a larger one may cost less "
                "still. Raise calibration_max_spares."
            )
        case "methods_differ" if row is not None:
            return Text(
                "the published method buys {published:.0f}; the standard method, which prices "
                "the chance that the spares are away too, buys {standard:.0f}.",
                published=Ref(RESULTS.name, row, "published_units"),
                standard=Ref(RESULTS.name, row, "standard_units"),
            )
        case "methods_differ":
            return Text("the published and the standard method buy different numbers.")
        case "close_call":
            return Text(
                "the next best purchase costs at most {margin:.1%} more, so a small change in "
                "a price, a time or a distribution could reverse the choice.",
                margin=Ref(CLOSE.name) if row is None else Ref(RESULTS.name, row, "margin"),
            )
        case "approximate_theory":
            return Text(
                "the wait in theory is the Allen-Cunneen approximation, which can be far out "
                "at a light load. Prefer the simulated wait."
            )
    return Text(
        "the wait in theory lies outside the simulation's 95% limits. Chance does this 1 time in "
        "20; short runs at a heavy load do it more often."
    )


def _on_the_inputs(values: Results, instruments: Sequence[Instrument]) -> Iterator[Finding]:
    table, plan = values[EQUIPMENT.name], plan_of(values)

    def remark(code: str, holds: list[bool], words: Text, level: Level) -> Iterator[Finding]:
        if rows := [row for row, each in enumerate(holds) if each]:
            which: Phrase = Join([name_of(row) for row in rows], ", ")
            if len(rows) > MOST_SHOWN:
                which = _some(len(rows), name_of(rows[0]))
            yield Finding(code, Join([which, words], ": "), level)

    def cv_is_ignored(what: str, row: int) -> bool:
        cv = table[f"{what}_cv"][row]
        return not math.isnan(cv) and cv != OWN_CV.get(table[f"{what}_distribution"][row], cv)

    yield from remark(
        "unused_input",
        [
            cv_is_ignored("cycle", r) or cv_is_ignored("turnaround", r)
            for r in range(len(instruments))
        ],
        Text("a CV is not used, since exponential and fixed times have their own (1 and 0)."),
        "warning",
    )
    yield from remark(
        "random_cycle",
        [each.cycle.distribution == "exponential" for each in instruments],
        Text(
            "calibrations are taken to fall due at random. If they follow a schedule, set "
            "cycle_distribution to fixed: the standard method's purchase may change."
        ),
        "info",
    )
    yield from remark(
        "simulated_shortage",
        [not each.exponential for each in instruments],
        Text(
            "the standard method's shortage is simulated over {cycles:.0f} cycles, and a very "
            "rare one may be missed. Another calibration_seed shows the sampling error.",
            cycles=plan.arrivals * plan.runs,
        ),
        "info",
    )
    yield from remark(
        "uncertain_choice",
        values[DOUBTS.name]["uncertain_choice"].tolist(),
        Text(
            "the standard method's choice is within the simulation's sampling error, so another "
            "seed could change it. Raise calibration_arrivals."
        ),
        "warning",
    )
    units = [each.required + values["calibration_max_spares"] for each in instruments]
    yield from remark(
        "short_simulation",
        [
            not each.exponential and plan.arrivals * plan.runs < LEAST_ROUNDS * most
            for each, most in zip(instruments, units, strict=True)
        ],
        Text(
            "the closed loop is simulated for fewer than {rounds} cycles a unit, so its shortage "
            "is rough. Raise calibration_arrivals.",
            rounds=LEAST_ROUNDS,
        ),
        "warning",
    )
    if not extent_of(instruments, plan).whole:
        yield Finding(
            "trace_excerpt",
            Text(
                "The simulation has more than {rows:.0f} rows or {servers} servers, so the sheet "
                "holds an excerpt, and the means of the runs do not follow an edit.",
                rows=MOST_LIVE_ROWS,
                servers=MOST_LIVE_SERVERS,
            ),
            "info",
        )
