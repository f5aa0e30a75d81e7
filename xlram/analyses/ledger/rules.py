"""What the ledger refuses."""

from collections.abc import Iterator
from datetime import date
from itertools import pairwise

from xlram.analyses.ledger.fiscal_years import FiscalYears
from xlram.analyses.ledger.spec import BASIS, ENTRIES, FISCAL_START
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Text

FIRST_YEAR = 1910  # on a sheet, a day before this could not be told from a year alone
LARGEST_PRICE_STEP = 20  # between two listed years; 1.03 beside 103 is a step of 100


def _years_are_recent(values: Results) -> Iterator[Problem]:
    for row, each in enumerate(values[ENTRIES.name]["date"]):
        if not isinstance(each, date) and each < FIRST_YEAR:
            cause = Text("The year is before {year}.", year=FIRST_YEAR)
            remedy = Text("Type a date such as 2024-03-15, or a year.")
            yield Problem(ENTRIES.name, cause, remedy, row=row, column="date")


def _basis_is_complete(values: Results) -> Iterator[Problem]:
    if basis := values[BASIS.name]:
        fiscal = FiscalYears(values[ENTRIES.name]["date"], values[FISCAL_START.name])
        if lacking := sorted(set(fiscal.years[~fiscal.partial].tolist()) - set(basis["year"])):
            cause = Text("It has no row for {years}, which the ledger counts.", years=lacking)
            yield Problem(BASIS.name, cause, Text("Add a row for each fiscal year that counts."))


def _indices_have_one_scale(values: Results) -> Iterator[Problem]:
    if basis := values[BASIS.name]:
        index = basis["price_index"]
        for pair in pairwise(basis["year"].argsort().tolist()):
            low, high = sorted(pair, key=lambda row: index[row])
            if index[high] > LARGEST_PRICE_STEP * index[low]:
                cause = Text(
                    "This price index counts as {low}, but that of {year} is {high}.",
                    low=float(index[low]),
                    year=int(basis["year"][high]),
                    high=float(index[high]),
                )
                remedy = Text("Give every year an index, all like 1.03 or all like 103.")
                yield Problem(BASIS.name, cause, remedy, row=low, column="price_index")
                return


RULES = (_years_are_recent, _basis_is_complete, _indices_have_one_scale)
