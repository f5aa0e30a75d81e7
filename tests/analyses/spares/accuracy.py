"""Measures the errors that the docs state: python -m tests.analyses.spares.accuracy"""

import random
from unittest.mock import patch

import numpy as np

import xlram
from benchmarks.spares import study as made_up_list
from tests.analyses.spares.reference import corners, every_allocation
from tests.analyses.spares.simulation import simulate
from tests.analyses.spares.studies import TRANSMITTER, TWO_SITES, part, stock_of, study, unit

FAILURES = 400_000
BUDGETS = (0, 50e6, 160e6, 340e6, 450e6, 620e6)
# Units, the parts of each, sites, and a factor on the failure rates.
LONG_LISTS = ((100, 5, 10, 1), (60, 12, 6, 5), (60, 2, 20, 0.3), (60, 5, 10, 10))


def predicted(stock, model):
    inputs = study(TWO_SITES, TRANSMITTER, stock, budget=0, model=model)
    return xlram.run(inputs)["spares_held_backorders"]


def efficient_stock(budget):
    return stock_of(xlram.run(study(TWO_SITES, TRANSMITTER, budget=budget)))


def small_problem(seed, sites, parts):
    """One unit and its parts, with so few failures that little stock is ever needed."""
    draw = random.Random(seed).uniform
    places = [(f"s{n}", 8, draw(600, 1400), draw(2, 12)) for n in range(sites)]
    items = [unit("u", 100, draw(300, 900) / sites, draw(0, 0.9), draw(2, 10), draw(20, 70))]
    items += [
        part(f"p{n}", round(draw(3, 40)), "u", draw(0.2, 1) / parts, draw(0, 0.5), 5, draw(20, 70))
        for n in range(parts)
    ]
    return places, items


def extra_cost(sites, items, levels):
    """At each corner of the exhaustive hull, the share by which the curve costs more."""
    curve = xlram.run(study(sites, items, budget=1e9))["spares_curve"]
    cost, short = corners(*every_allocation(sites, items, levels), least=1e-3)[1:].T
    return np.maximum(np.interp(-short, -curve["backorders"], curve["investment"]) / cost - 1, 0)


def main():
    for budget in BUDGETS:
        stock = efficient_stock(budget)
        mean, error = simulate(TWO_SITES, TRANSMITTER, stock, FAILURES)
        totals = [
            sum(count for (name, _), count in stock.items() if name == item["item"])
            for item in TRANSMITTER
        ]
        errors = [
            f"{model} {(value := predicted(stock, model)):.4f} ({value / mean - 1:+.1%})"
            for model in ("vari-metric", "metric")
        ]
        print(totals, f"simulated {mean:.4f} +/- {2 * error:.4f}", *errors, sep="; ")
    for sites, parts, levels in ((1, 1, 8), (2, 1, 6), (1, 2, 6), (2, 2, 4), (1, 3, 5)):
        extra = [extra_cost(*small_problem(seed, sites, parts), levels).max() for seed in range(20)]
        exact = sum(each < 1e-6 for each in extra)
        print(
            f"{sites} sites, {parts} parts: {exact} of 20 exact; at worst {max(extra):.2%} dearer"
        )
    for size in LONG_LISTS:
        quick = xlram.run(made_up_list(*size))["spares_investment"]
        with patch("xlram.analyses.spares.searches.FEW_FAMILIES", size[0]):
            thorough = xlram.run(made_up_list(*size))["spares_investment"]
        print(f"{size[0]} units of {size[1]} parts: quick is {quick / thorough - 1:.4%} dearer")


if __name__ == "__main__":
    main()
