"""Running the analyses of a study."""

import math
from typing import Any

import numpy as np

from xlram.study import checking, links
from xlram.study.analysis import Analysis
from xlram.study.columns import plain
from xlram.study.fields import Declaration, Field, Table
from xlram.study.problems import Problem, Refusal
from xlram.study.results import Results
from xlram.study.study import Study
from xlram.version import FORMAT


def run_study(study: Study, language: str | None = None) -> Results:
    results = Results(study)
    results.known["study_language"] = language or study.language
    results.known["xlram_format"] = FORMAT  # a result holds every name, whatever it was read from
    problems: list[Problem] = []
    failed: set[Analysis] = set()
    for analysis in study.analyses:
        if links.prerequisites(study, analysis) & failed:
            failed.add(analysis)
        elif found := _run(analysis, results):
            problems += found
            failed.add(analysis)
    if problems:
        raise study.refusal(problems)
    return results


def _run(analysis: Analysis, results: Results) -> list[Problem]:
    if linked := links.links_into(results.study, analysis):
        problems = links.resolve(results, linked) or checking.broken_rules(analysis, results)
        if problems:
            return problems
    try:
        # Overflow is judged on the results, where it can be told from a harmless underflow.
        with np.errstate(all="ignore"):
            results.known |= analysis.steps.compute(results)
            for declared in (*analysis.outputs, *analysis.workings):
                if not _settle(declared, results):
                    return [checking.beyond_numbers(declared.name)]
            results.findings += [
                (analysis.name, finding) for finding in analysis.steps.findings(results)
            ]
    except Refusal as refusal:
        return list(refusal.problems)
    except ArithmeticError:
        return [checking.beyond_numbers(analysis.name)]
    return []


def _settle(declared: Declaration, results: Results) -> bool:
    """Compute what was put off. False if a number is infinite, or null where it may not be."""
    if isinstance(declared, Table):
        columns = results[declared.name]
        return all(_finite(field, columns[field.name]) for field in declared.columns)
    results.known.setdefault(declared.name, declared.default)
    value = results.known[declared.name] = plain(declared, results[declared.name])
    if value is None:
        return declared.optional
    return not declared.numeric or math.isfinite(value)


def _finite(field: Field, cells: Any) -> bool:
    if not field.numeric:
        return True
    numbers = np.asarray(cells, dtype=float)
    return not np.isinf(numbers).any() if field.optional else bool(np.isfinite(numbers).all())
