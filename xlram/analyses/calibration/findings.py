"""What the calibration analysis concludes and remarks on."""

from collections.abc import Iterator

import numpy as np

from xlram.analyses.calibration.spec import (
    MOST_LIVE_SERVERS,
    MOST_SHOWN,
    Choices,
    Equipment,
    Inputs,
    Loads,
    Outputs,
    Queue,
)
from xlram.analyses.calibration.trace import MOST_LIVE_ROWS
from xlram.analyses.phrases import named_rows
from xlram.study.findings import Finding, Level, methods_differ
from xlram.words import Either, Expression, Join, Phrase, Ref, Text

LEAST_ROUNDS = 100
LEAST_WAIT = 0.0005  # of the turnaround; a smaller wait may never occur in a simulation
_RANDOM_CYCLE = Equipment.cycle_distribution.is_("exponential")
_RANDOM_TURNAROUND = Equipment.turnaround_distribution.is_("exponential")
_SIMULATED = ~(_RANDOM_CYCLE & _RANDOM_TURNAROUND)
_EXACT = _RANDOM_CYCLE & (_RANDOM_TURNAROUND | Equipment.servers.equals(1))  # M/M/c or M/G/1
APPROXIMATE = ~_EXACT & Queue.wait_days.given


def shown_rows(study: Inputs) -> range:
    return range(min(len(study.equipment), MOST_SHOWN))


def headline(study: Inputs, results: Outputs) -> list[Ref]:
    return [each[row] for row in shown_rows(study) for each in (Choices.units, Choices.total_cost)]


def verdict(study: Inputs, results: Outputs) -> Phrase:
    count = len(study.equipment)
    buy = Text(
        "Buy {units:.0f} units in all, for {count:.0f} kinds of instrument.",
        units=Outputs.all_units,
        count=count,
    )
    if count <= MOST_SHOWN:
        items = [
            Text("{units:.0f} × {name}", units=Choices.units[row], name=Choices.equipment[row])
            for row in range(count)
        ]
        buy = Text("Buy {items}.", items=items)
    cost = Text(
        "They cost {purchase:money}. With the loss from down time over a {years}-year period, "
        "that comes to {cost:money}, the least of the purchases considered.",
        purchase=Outputs.all_purchase,
        years=Inputs.years,
        cost=Outputs.all_cost,
    )
    lossless = Text(
        "They cost {purchase:money} and leave no loss from down time, which is the least total "
        "over a {years}-year period.",
        purchase=Outputs.all_purchase,
        years=Inputs.years,
    )
    caveat = Either(
        Outputs.published,
        Text("This is by the published method, which assumes that one spare ends all loss."),
        Text("A longer period may justify more spares."),
    )
    return Join([buy, Either(Outputs.all_cost > Outputs.all_purchase, cost, lossless), caveat])


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    yield from _on_the_choice(results)
    yield from _on_the_queue(results)
    yield from _on_the_simulation(study, results)


def _about(
    results: Outputs, code: str, when: Expression, words: Phrase, level: Level = "warning"
) -> Finding:
    """One finding for all the instruments of which it holds."""
    return Finding(
        code, Join([named_rows(results, when, Choices.equipment), words], ": "), level, when
    )


def _on_the_choice(results: Outputs) -> Iterator[Finding]:
    yield _about(
        results,
        "at_limit",
        Choices.units >= Equipment.required + Inputs.max_spares,
        Text(
            "the largest purchase considered costs least, so a larger one may cost less still. "
            "Raise the most spares to consider."
        ),
    )
    differ = ~Choices.published_units.equals(Choices.standard_units)

    def both(row: int) -> Text:
        return Text(
            "{standard:.0f} × {name} (not {published:.0f})",
            name=Choices.equipment[row],
            standard=Choices.standard_units[row],
            published=Choices.published_units[row],
        )

    message = Text(
        "Unlike the published method, the standard method prices the chance that the spares are "
        "away too. It buys {rows}.",
        rows=named_rows(results, differ, both),
    )
    yield from methods_differ(message, differ, Outputs.published)
    yield _about(
        results,
        "close_call",
        Choices.margin < Outputs.close,
        Text(
            "the next best purchase costs at most {margin:.1%} more, so a small change in a "
            "price, a time or a distribution could reverse the choice.",
            margin=Outputs.close,
        ),
    )
    ignored = _cv_is_ignored(Equipment.cycle_distribution, Equipment.cycle_cv) | _cv_is_ignored(
        Equipment.turnaround_distribution, Equipment.turnaround_cv
    )
    yield _about(
        results,
        "unused_input",
        ignored,
        Text("a CV is not used, since exponential and fixed times have their own (1 and 0)."),
    )
    yield _about(
        results,
        "random_cycle",
        _RANDOM_CYCLE,
        Text(
            "calibrations are taken to fall due at random. If they follow a schedule, choose a "
            "fixed cycle distribution: the purchase may then change."
        ),
        "info",
    )


def _cv_is_ignored(distribution: Ref, cv: Ref) -> Expression:
    return (distribution.is_("exponential") & cv.given & ~cv.equals(1)) | (
        distribution.is_("fixed") & (cv > 0)
    )


def _on_the_queue(results: Outputs) -> Iterator[Finding]:
    wait = Queue.wait_days
    yield _about(
        results,
        "unstable_queue",
        wait.blank,
        Text(
            "work reaches the lab at least as fast as it is cleared, so the wait has no steady "
            "value and the simulated one grows with the run. The closed queue still prices the "
            "purchase; consider another server."
        ),
    )
    yield _about(
        results,
        "approximate_theory",
        APPROXIMATE,
        Text(
            "the wait in theory is the Allen-Cunneen approximation, which can be far out at a "
            "light load. Prefer the simulated wait."
        ),
        "info",
    )
    outside = (wait < Queue.sim_wait_low) | (wait > Queue.sim_wait_high)
    yield _about(
        results,
        "simulation_differs",
        _EXACT & (wait > Loads.turnaround * LEAST_WAIT) & outside,
        Text(
            "the wait in theory lies outside the simulation's 95% limits. Chance does this 1 time "
            "in 20; short runs at a heavy load do it more often."
        ),
        "info",
    )


def _on_the_simulation(study: Inputs, results: Outputs) -> Iterator[Finding]:
    cycles = Inputs.arrivals * Inputs.runs
    yield _about(
        results,
        "simulated_shortage",
        _SIMULATED,
        Text(
            "the shortage is simulated over {cycles:.0f} cycles, and a very rare one may be "
            "missed. Another random seed shows the sampling error.",
            cycles=cycles,
        ),
        "info",
    )
    # The sampling error is not on the sheet, so any edit dates this finding.
    if doubtful := np.flatnonzero(results.doubts.uncertain_choice).tolist():
        names: list[Phrase] = [Choices.equipment[row] for row in doubtful[:MOST_SHOWN]]
        words = Text(
            "the standard method's choice is within the simulation's sampling error, so another "
            "seed could change it. Simulate more arrivals."
        )
        which = Join([*names, "…" * (len(doubtful) > MOST_SHOWN)], ", ")
        yield Finding("uncertain_choice", Join([which, words], ": "))
    short = cycles < (Equipment.required + Inputs.max_spares) * LEAST_ROUNDS
    yield _about(
        results,
        "short_simulation",
        _SIMULATED & short,
        Text(
            "the closed loop is simulated for fewer than {rounds} cycles a unit, so its shortage "
            "is rough. Simulate more arrivals.",
            rounds=LEAST_ROUNDS,
        ),
    )
    too_many = (cycles * len(study.equipment) > MOST_LIVE_ROWS) | (
        Equipment.servers > MOST_LIVE_SERVERS
    ).in_any_row
    yield Finding(
        "trace_excerpt",
        Text(
            "The simulation has more than {rows:.0f} rows or {servers} servers, so the sheet "
            "holds an excerpt, and the means of the runs do not follow an edit.",
            rows=MOST_LIVE_ROWS,
            servers=MOST_LIVE_SERVERS,
        ),
        "info",
        too_many,
    )
