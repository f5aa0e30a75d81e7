"""What must hold of the purchase, whatever the numbers."""

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import xlram
from tests.analyses.calibration.support import gauge, study

INSTRUMENTS = st.fixed_dictionaries(
    {
        "price": st.integers(10**5, 10**8),
        "cycle_days": st.integers(10, 730),
        "turnaround_days": st.integers(1, 90),
        "asset_price": st.integers(10**7, 10**10),
        "servers": st.integers(1, 3),
        "required": st.integers(1, 4),
        "cycle_distribution": st.sampled_from(["exponential", "fixed"]),
    }
)
METHODS = st.sampled_from(["standard", "published"])
QUICK = settings(max_examples=12, derandomize=True, deadline=None)


def answer(*rows, **scalars):
    results = xlram.run(study(*rows, **{"arrivals": 100, "runs": 2, "max_spares": 4, **scalars}))
    row = results["calibration_results"].set_index("equipment").loc["gauge"]
    return row.units, row.total_cost


@QUICK
@given(INSTRUMENTS, INSTRUMENTS, METHODS)
def test_other_rows_and_the_unit_of_money_change_nothing(own, other, method):
    units, total = answer(gauge(**own), method=method)
    in_thousands = own | {name: own[name] / 1000 for name in ("price", "asset_price")}
    again = answer(gauge(**other, equipment="other"), gauge(**in_thousands), method=method)
    assert again == (units, approx(total / 1000))


@QUICK
@given(INSTRUMENTS, METHODS)
def test_more_at_stake_never_buys_fewer_and_more_options_never_cost_more(own, method):
    units, total = answer(gauge(**own), method=method)
    assert own["required"] <= units <= own["required"] + 4
    assert answer(gauge(**own), method=method, years=5)[0] >= units
    assert answer(gauge(**own | {"price": own["price"] * 3}), method=method)[0] <= units
    assert answer(gauge(**own), method=method, max_spares=7)[1] <= total * (1 + 1e-12)


@QUICK
@given(INSTRUMENTS)
def test_a_faster_or_larger_lab_never_costs_more_and_only_the_ratio_of_times_counts(own):
    own |= {"cycle_distribution": "exponential"}
    units, total = answer(gauge(**own))
    for change in (
        {"servers": own["servers"] + 1},
        {"turnaround_days": own["turnaround_days"] / 2},
    ):
        assert answer(gauge(**own | change))[1] <= total * (1 + 1e-12)
    slower = {name: own[name] * 7 for name in ("cycle_days", "turnaround_days")}
    assert answer(gauge(**own | slower)) == (units, approx(total))
