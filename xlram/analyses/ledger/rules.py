"""What the ledger refuses."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from xlram.analyses.ledger.fiscal_years import FiscalYears
from xlram.analyses.ledger.spec import Basis, Entries, Inputs, Outputs
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule
from xlram.words import Text

FIRST_YEAR = 1910  # on a sheet, a day before this could not be told from a year alone


def _years_are_recent(study: Inputs) -> Iterator[Problem]:
    for row, each in enumerate(study.entries.date):
        if not isinstance(each, date) and each < FIRST_YEAR:
            cause = Text("The year is before {year}.", year=FIRST_YEAR)
            remedy = Text("Type a date such as 2024-03-15, or a year.")
            yield Problem(Inputs.entries.name, cause, remedy, row=row, column="date")


def _basis_is_complete(study: Inputs) -> Iterator[Problem]:
    if basis := study.basis:
        fiscal = FiscalYears(study.entries.date, study.fiscal_start_month)
        if lacking := sorted(set(fiscal.years[~fiscal.partial].tolist()) - set(basis.year)):
            cause = Text("It has no row for {years}, which the ledger counts.", years=lacking)
            yield Problem(
                Inputs.basis.name, cause, Text("Add a row for each fiscal year that counts.")
            )


def _indices_have_one_scale(study: Inputs) -> Iterator[Problem]:
    if basis := study.basis:
        index = basis.price_index
        for pair in pairwise(basis.year.argsort().tolist()):
            low, high = sorted(pair, key=lambda row: index[row])
            if index[high] > Outputs.largest_index_step.default * index[low]:
                cause = Text(
                    "This price index counts as {low}, but that of {year} is {high}.",
                    low=float(index[low]),
                    year=int(basis.year[high]),
                    high=float(index[high]),
                )
                remedy = Text("Give every year an index, all like 1.03 or all like 103.")
                yield Problem(Inputs.basis.name, cause, remedy, row=low, column="price_index")
                return


RULES = [
    # An edit that breaks one of the first two moves the answers off their table.
    CodedRule(_years_are_recent, [Entries.date], "=ledger_off_table"),
    CodedRule(_basis_is_complete, [Basis.year], "=ledger_off_table"),
    CodedRule(_indices_have_one_scale, [Basis.price_index], "=SUM({ledger_index_steps.too_large})"),
]
