"""The calibration analysis's tables, from the queue, the simulation and the two purchases.

Columns are functions, so that asking for one method does not run the other's simulation.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.calibration.instruments import instruments_of, plan_of
from xlram.analyses.calibration.open_queue import OpenQueue
from xlram.analyses.calibration.purchase import Published, Standard
from xlram.analyses.calibration.spec import (
    Choices,
    Doubts,
    Inputs,
    Loads,
    Losses,
    Methods,
    Options,
    Outputs,
    Queue,
    RunMeans,
    Shortages,
)
from xlram.analyses.calibration.trace import trace

CHOSEN = "●"


def _theory_and_simulation(names: NDArray[Any], queue: OpenQueue) -> Queue:
    return Queue(
        equipment=names,
        utilization=queue.utilization,
        wait_days=lambda: queue.wait,
        sojourn_days=lambda: queue.wait + queue.turnaround,
        sim_cycle_days=lambda: queue.mean(0),
        sim_turnaround_days=lambda: queue.mean(1),
        sim_wait_days=lambda: queue.mean(2),
        sim_sojourn_days=lambda: queue.mean(3),
        sim_wait_low=lambda: queue.limits[0],
        sim_wait_high=lambda: queue.limits[1],
    )


def _run_means(names: NDArray[Any], queue: OpenQueue) -> RunMeans:
    runs = queue.plan.runs
    cycle, turnaround, wait, sojourn = queue.run_means.reshape(len(names) * runs, -1).T
    return RunMeans(
        equipment=np.repeat(names, runs),
        run=np.tile(np.arange(1, runs + 1), len(names)),
        sim_cycle_days=cycle,
        sim_turnaround_days=turnaround,
        sim_wait_days=wait,
        sim_sojourn_days=sojourn,
    )


def _loads(names: NDArray[Any], queue: OpenQueue) -> Loads:
    instruments = queue.instruments
    return Loads(
        equipment=names,
        gap=queue.gap,
        turnaround=queue.turnaround,
        busy=queue.busy,
        wait_chance=queue.wait_chance,
        cycle_cv=np.array([each.cycle.cv for each in instruments]),
        cycle_shape=np.array([each.cycle.shape for each in instruments]),
        turnaround_cv=np.array([each.turnaround.cv for each in instruments]),
        turnaround_shape=np.array([each.turnaround.shape for each in instruments]),
    )


def compute(study: Inputs) -> Outputs:
    names, queue = study.equipment.equipment, OpenQueue(instruments_of(study), plan_of(study))
    published, standard = Published(study, queue), Standard(study, queue)
    used = published if study.method == "published" else standard
    option_names, units = np.repeat(names, used.spares + 1), used.units.ravel()
    return Outputs(
        results=Choices(
            equipment=names,
            units=lambda: used.best_units,
            total_cost=lambda: used.total_cost.min(axis=1),
            published_units=lambda: published.best_units,
            standard_units=lambda: standard.best_units,
            margin=lambda: used.margin,
        ),
        losses=Losses(
            equipment=names,
            annual_depreciation=used.depreciation,
            daily_loss=used.daily_loss,
            down_days=lambda: used.down_days,
            annual_loss=lambda: used.annual_loss[:, 0],
        ),
        options=Options(
            equipment=option_names,
            units=units,
            purchase_cost=used.purchase_cost.ravel(),
            shortage=lambda: used.shortage.ravel(),
            loss_cost=lambda: used.loss_cost.ravel(),
            total_cost=lambda: used.total_cost.ravel(),
            published=lambda: published.total_cost.ravel(),
            standard=lambda: standard.total_cost.ravel(),
            chosen=lambda: np.where(used.units == used.best_units[:, None], CHOSEN, "").ravel(),
        ),
        queue=_theory_and_simulation(names, queue),
        run_means=lambda: _run_means(names, queue),
        trace=lambda: trace(queue.instruments, queue.plan),
        published=used is published,
        all_units=lambda: used.best_units.sum(),
        all_purchase=lambda: float(used.best_units @ study.equipment.price),
        all_cost=lambda: used.total_cost.min(axis=1).sum(),
        loads=lambda: _loads(names, queue),
        methods=lambda: Methods(
            equipment=names,
            standard_depreciation=standard.depreciation,
            published_depreciation=published.depreciation,
            sojourn=published.sojourn,
            visits=published.visits,
            published_days=published.down_days,
        ),
        shortages=lambda: Shortages(
            equipment=option_names,
            units=units,
            published_shortage=published.shortage.ravel(),
            published_loss=published.annual_loss.ravel(),
            standard_shortage=standard.shortage.ravel(),
            standard_loss=standard.annual_loss.ravel(),
        ),
        doubts=lambda: Doubts(uncertain_choice=standard.within_sampling_error),
    )
