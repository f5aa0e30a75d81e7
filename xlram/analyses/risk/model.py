"""Swings and Monte Carlo trials of any study, through the interface that all analyses share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from xlram.analyses.risk.plan import Plan
from xlram.analyses.risk.ranges import PEAKED
from xlram.analyses.risk.sampling import draw
from xlram.analyses.risk.spec import Choices, Curves, Drawn, Inputs, Outputs, Percentiles, Swings
from xlram.study.columns import Floats
from xlram.study.problems import Problem, Refusal
from xlram.study.progress import progress
from xlram.study.results import Results
from xlram.study.trials import Rerun
from xlram.words import Join, Ref, Text

SHARES = (0.1, 0.5, 0.8, 0.9)
CURVE_SHARES = np.linspace(0, 1, 101)
MOST_CHOICES = 25
TRIALS_AT_ONCE = 500  # bounds the memory of the arrays
ROUNDING = 1e-12


class Trials:
    """Runs the study again and again, keeping count of what is refused."""

    def __init__(self, results: Results, plan: Plan, wanted: Sequence[Ref]) -> None:
        fitted = [ref for fit in plan.fits for ref in fit.outputs]
        self._rerun = Rerun(results, [each.ref for each in plan.inputs], wanted, fitted)
        self._kinds = [int if each.whole else float for each in plan.ranges]
        self._nothing = [np.nan] * len(wanted)
        self.refused = 0
        self.first_refusal: Problem | None = None

    def run(self, numbers: Sequence[float]) -> list[float]:
        """Takes a value for each range, and then, optionally, a factor for each fitted output."""
        try:
            values = [kind(number) for kind, number in zip(self._kinds, numbers, strict=False)]
            return self._rerun.run(values, numbers[len(values) :])
        except Refusal as refusal:
            self.refused += 1
            self.first_refusal = self.first_refusal or refusal.problems[0]
            return self._nothing

    def run_all(self, numbers: Floats, advance: Callable[[int], None]) -> Floats:
        """A row for each trial: as arrays where the analyses can, and otherwise one at a time."""
        batches = []
        for batch in np.split(numbers, range(TRIALS_AT_ONCE, len(numbers), TRIALS_AT_ONCE)):
            found, left = self._rerun.run_many(batch)
            advance(len(batch) - len(left))
            for row in left:
                found[row] = self.run(batch[row].tolist())
                advance(1)
            batches.append(found)
        return np.concatenate(batches)


def differs(numbers: Floats, study: float | Floats) -> Any:
    """Where a figure is not the study's, beyond rounding error. Having none may be the same."""
    return ~np.isclose(numbers, study, rtol=ROUNDING, atol=0, equal_nan=True)


def percentiles(found: Floats, shares: Sequence[float] | Floats) -> Floats:
    """The least value that at least each share of trials does not exceed.

    >>> percentiles(np.array([5, 6, 6, 8.0]), [0.25, 0.5, 0.8]).tolist()
    [5.0, 6.0, 8.0]
    """
    rows = np.ceil(np.asarray(shares) * len(found) * (1 - ROUNDING)).astype(int) - 1
    return np.asarray(np.sort(found)[np.maximum(rows, 0)])


def choices(recommended: Floats) -> Choices:
    """Each interval's share of all trials. The last row, with no interval, holds the rest."""
    for digits in (12, 2, 1):  # an interval under a year need not be round
        exact, where = np.unique(recommended, return_inverse=True)
        rounded = np.array([n if n.is_integer() else float(f"{n:.{digits}g}") for n in exact])
        intervals, counts = np.unique(rounded[where], return_counts=True)
        if len(intervals) <= MOST_CHOICES:
            break
    return Choices(interval_years=intervals, probability=counts / max(len(recommended), 1))


def _spread(trials: Floats, in_study: float) -> list[float]:
    """The mean, the percentiles, and the share of trials at or below the study's value."""
    found = trials[~np.isnan(trials)]
    if not len(found):
        return [np.nan] * (len(SHARES) + 2)
    below = (
        np.nan if np.isnan(in_study) else np.mean((found <= in_study) | ~differs(found, in_study))
    )
    return [
        np.clip(found.mean(), found.min(), found.max()),
        *percentiles(found, SHARES),
        float(below),
    ]


def _curve(trials: Floats) -> list[tuple[float, float]]:
    """The points of an S-curve: each a share and a value. None if the value never moves."""
    found = trials[~np.isnan(trials)]
    if not len(found) or not differs(found, found[0]).any():
        return []
    shares, figures = CURVE_SHARES, percentiles(found, CURVE_SHARES)
    steps, counts = np.unique(found, return_counts=True)
    if 2 * len(steps) <= len(CURVE_SHARES):  # few enough to draw each step exactly
        reached = np.concatenate([[0], np.cumsum(counts)]) / len(found)
        shares, figures = np.repeat(reached, 2)[1:-1], np.repeat(steps, 2)
    return list(zip(shares, figures, strict=True))


def _swings(plan: Plan, ends: Floats, in_study: Floats) -> Swings:
    """Each output's rows, the widest swing first. `ends` is by input, end and output."""
    highest = np.fmax(np.fmax.reduce(ends, axis=1), in_study)
    widths = np.nan_to_num(highest - np.fmin(np.fmin.reduce(ends, axis=1), in_study))
    rows = [
        (o, i) for o in range(len(plan.outputs)) for i in np.argsort(-widths[:, o], kind="stable")
    ]
    return Swings(
        output=[plan.outputs[o].address for o, _ in rows],
        input=[plan.inputs[i].address for _, i in rows],
        low=[plan.ranges[i].low for _, i in rows],
        high=[plan.ranges[i].high for _, i in rows],
        at_low=[ends[i, 0, o] for o, i in rows],
        at_high=[ends[i, 1, o] for o, i in rows],
    )


def _simulate(study: Inputs, plan: Plan, trials: Trials) -> Floats:
    """Each trial's outputs. A fit's parameters are drawn after the ranges, and apart from them."""
    count = len(plan.ranges)
    fit_columns = np.cumsum([count, *(fit.parameters for fit in plan.fits)])
    correlations = np.eye(fit_columns[-1])
    correlations[:count, :count] = plan.correlations
    batches = []
    with progress(Text("Risk trials"), study.trials) as advance:
        for shares in draw(correlations, study.trials, study.seed):
            drawn = [each.quantiles(shares[:, i]) for i, each in enumerate(plan.ranges)]
            drawn += [
                fit.factors(shares[:, fit_columns[i] : fit_columns[i + 1]])
                for i, fit in enumerate(plan.fits)
            ]
            batches.append(trials.run_all(np.column_stack([shares[:, :0], *drawn]), advance))
    return np.concatenate(batches)


def _planned(study: Inputs) -> Plan:
    plan = Plan(study)
    if plan.problems:
        raise Refusal(*plan.problems)
    if not plan.ranges and not plan.fits and study.fit_uncertainty is not False:
        cause = Text(
            "Nothing is uncertain: no input has a range, and no fitted figure is linked into "
            "another analysis."
        )
        remedy = Text("Give an input a low and a high value, or clear this sheet.")
        raise Refusal(Problem(Inputs.inputs.name, cause, remedy))
    if not plan.outputs:
        cause = Text("The study has no headline figure for these ranges to move.")
        remedy = Text("Fill in another analysis, or name an output in risk_outputs.")
        raise Refusal(Problem(Inputs.inputs.name, cause, remedy))
    return plan


def _reason(results: Results, problem: Problem) -> str:
    declared = results.study.glossary.declared.get(problem.name)
    return results.wording.say(Join([declared.label if declared else "", problem.cause], ": "))


def compute(study: Inputs) -> Outputs:
    plan, results = _planned(study), study.context
    names = [each.address for each in plan.outputs]
    wanted = [*(each.ref for each in plan.outputs), *([plan.choice] if plan.choice else [])]
    in_study = np.array([results.at(ref) for ref in wanted], dtype=float)
    typed = [results.at(each.ref) for each in plan.inputs]

    singly, ends, refused_ends = (
        Trials(results, plan, wanted),
        np.empty((len(typed), 2, len(wanted))),
        [],
    )
    rerun = singly.run(typed)
    for i, each in enumerate(plan.ranges):
        before = singly.refused
        ends[i] = [singly.run([*typed[:i], end, *typed[i + 1 :]]) for end in (each.low, each.high)]
        refused_ends.append(singly.refused > before)

    together = Trials(results, plan, wanted)
    found = _simulate(study, plan, together).T
    watched = found[: len(names)]
    mean, p10, p50, p80, p90, below = np.transpose(list(map(_spread, watched, in_study)))
    points = [
        (name, *point)
        for name, trials in zip(names, watched, strict=True)
        for point in _curve(trials)
    ]
    refusal = together.first_refusal or singly.first_refusal
    return Outputs(
        swings=_swings(plan, ends, in_study),
        percentiles=Percentiles(
            output=names,
            mean=mean,
            p10=p10,
            p50=p50,
            p80=p80,
            p90=p90,
            base_percentile=below,
            study=in_study[: len(names)],
            rerun=rerun[: len(names)],
            without=np.isnan(watched).sum(axis=1),
        ),
        choices=choices(found[-1] if plan.choice else np.empty(0)),
        refused=together.refused,
        first_refusal=_reason(results, refusal) if refusal else None,
        stale=False,
        drawn=Drawn(
            input=[each.address for each in plan.inputs],
            low=[each.low for each in plan.ranges],
            peak=[each.peak if each.distribution in PEAKED else np.nan for each in plan.ranges],
            high=[each.high for each in plan.ranges],
            coverage=[each.coverage for each in plan.ranges],
            redrawn=[each.redrawn for each in plan.ranges],
            idle=[not differs(at, in_study).any() for at in ends],
            refused=refused_ends,
        ),
        curves=Curves(
            output=[p[0] for p in points],
            share=[p[1] for p in points],
            value=[p[2] for p in points],
        ),
    )
