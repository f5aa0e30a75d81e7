"""Fixed-length tests of a constant failure rate (as in MIL-HDBK-781A), and one-shot trials."""

from bisect import bisect_left

import numpy as np
from numpy.typing import ArrayLike

from xlram.analyses.demonstration.spec import (
    MOST_FAILURES,
    Curves,
    Designs,
    Inputs,
    Outputs,
    Plans,
    Searches,
    Shots,
    TestResults,
    Tests,
    Trials,
)
from xlram.study.columns import Floats
from xlram.study.records import no_rows

MOST_CHARTED = 4
CURVE_SHARES = np.arange(1, 41) / 25
JUST_UNDER = 1 - Outputs.rounding.default


def acceptance(failures: ArrayLike, expected: ArrayLike) -> Floats:
    """P(Poisson(test hours / true MTBF) <= the failures allowed).

    >>> round(float(acceptance(13, 18.8)), 3)  # MIL-HDBK-781A, plan XII-D
    0.106
    """
    from scipy.special import pdtr

    return np.asarray(pdtr(np.asarray(failures, float), np.asarray(expected, float)))


def most_expected(failures: ArrayLike, confidence: ArrayLike) -> Floats:
    """The upper bound on expected failures: chi-square(confidence, 2 x failures + 2) / 2."""
    from scipy.special import gammaincinv

    return np.asarray(gammaincinv(np.asarray(failures, float) + 1, np.asarray(confidence, float)))


def fewest_failures(ratio: float, consumer_risk: float, producer_risk: float) -> int:
    """The least count allowed that keeps both risks, for upper / lower MTBF above 1.

    Past MOST_FAILURES, that count plus one.
    """

    def keeps_both(failures: int) -> bool:
        expected = most_expected(failures, 1 - consumer_risk) / ratio
        return bool(1 - acceptance(failures, expected) <= producer_risk)

    return bisect_left(range(MOST_FAILURES + 1), True, key=keeps_both)


def searched_failures(plans: Plans) -> Floats:
    """NaN for a plan that is given."""
    asked = zip(
        plans.upper_mtbf / plans.lower_mtbf, plans.consumer_risk, plans.producer_risk, strict=True
    )
    designed = np.isnan(plans.accept_failures)
    return np.array(
        [
            fewest_failures(*each) if open_ else np.nan
            for each, open_ in zip(asked, designed, strict=True)
        ],
        float,
    )


def designs(plans: Plans) -> Designs:
    """A designed test lasts lower MTBF x chi-square(1 - consumer's risk, 2c + 2) / 2 hours."""
    failures = np.fmax(plans.accept_failures, searched_failures(plans))
    shortest = plans.lower_mtbf * most_expected(failures, 1 - plans.consumer_risk)
    hours = np.where(np.isnan(plans.test_hours), shortest, plans.test_hours)
    return Designs(
        plan=plans.plan,
        test_hours=hours,
        accept_failures=failures,
        consumer_risk=acceptance(failures, hours / plans.lower_mtbf),
        producer_risk=1 - acceptance(failures, hours / plans.upper_mtbf),
    )


def finished_tests(tests: Tests) -> TestResults:
    """The one-sided lower bound is 2 x hours / chi-square(confidence, 2r + 2).

    For a test that ended at its r-th failure, the degrees of freedom are 2r.
    """
    lower = tests.hours / most_expected(
        tests.failures - (tests.ended == "failure"), tests.confidence
    )
    return TestResults(
        test=tests.test,
        mtbf=np.where(tests.failures > 0, tests.hours / tests.failures, np.nan),
        lower_mtbf=lower,
        demonstrated=lower >= tests.required_mtbf * JUST_UNDER,
    )


def finished_trials(trials: Trials) -> Shots:
    """Clopper and Pearson's one-sided bound. With no failure, R^n <= 1 - confidence shows R."""
    from scipy.special import betaincinv

    passed, risk = trials.trials - trials.failures, 1 - trials.confidence
    lower = np.where(passed > 0, betaincinv(passed, trials.failures + 1, risk), 0.0)
    return Shots(
        test=trials.test,
        reliability=passed / trials.trials,
        lower_reliability=lower,
        demonstrated=lower >= trials.required_reliability * JUST_UNDER,
        trials_needed=np.ceil(np.log(risk) / np.log(trials.required_reliability) * JUST_UNDER),
    )


def curves(plans: Plans, designed: Designs) -> Curves:
    rows = np.repeat(np.arange(min(len(plans), MOST_CHARTED)), len(CURVE_SHARES))
    share = np.resize(CURVE_SHARES, len(rows))
    mtbf = share * plans.upper_mtbf[rows]
    chance = acceptance(designed.accept_failures[rows], designed.test_hours[rows] / mtbf)
    return Curves(plan=rows + 1, share=share, mtbf=mtbf, acceptance=chance)


def compute(study: Inputs) -> Outputs:
    plans = study.plans or no_rows(Plans)
    designed = designs(plans)
    return Outputs(
        designs=designed,
        results=lambda: finished_tests(study.tests or no_rows(Tests)),
        shots=lambda: finished_trials(study.trials or no_rows(Trials)),
        searches=lambda: Searches(
            plan=plans.plan, failures=searched_failures(plans), consumer_risk=designed.consumer_risk
        ),
        curves=lambda: curves(plans, designed),
    )
