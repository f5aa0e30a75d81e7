"""The block diagram against an enumeration of every state of every part, and closed forms."""

import itertools
import math
from operator import itemgetter

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.support.uav import codes
from tests.support.workbooks import assert_follows, assert_sound, result_of

HEADER = [
    "item",
    "parent",
    "quantity",
    "required",
    "mtbf",
    "mttr",
    "duty",
    "logic",
    "standby",
    "fixed",
]
TRUCK = {
    "blocks_mission_hours": 50,
    "blocks_operating_share": 0.4,
    "blocks_delay_hours": 30,
    "blocks_target_mtbf": 150,
    "blocks_target_ao": 0.99,
    "blocks_items": [
        HEADER,
        ["pump", "engine", 2, 1, 900, 2, None, None, True, None],
        ["engine", None, None, None, None, None, None, None, None, None],
        ["radio*", "signals", 2, 1, 500, 1, 0.5, None, None, True],
        ["block", "Engine", None, None, 700, 9, None, None, None, None],
        ["signals", None, None, None, None, None, None, "any", None, None],
        ["phone", "signals", None, None, 300, 1, None, None, None, None],
    ],
}


def row(item, parent=None, quantity=1, required=None, mtbf=None, mttr=None, logic=None, **more):
    return [
        item,
        parent,
        quantity,
        required,
        mtbf,
        mttr,
        None,
        logic,
        more.get("standby"),
        more.get("fixed"),
    ]


@st.composite
def trees(draw):
    """Two or three levels, with at most 11 physical parts."""
    rows = []

    def add(parent, depth, room):
        quantity = draw(st.integers(1, min(3, room)))
        item = row(f"i{len(rows)}", parent, quantity, draw(st.integers(1, quantity)))
        rows.append(item)
        if depth < 2 and room // quantity >= 2 and draw(st.booleans()):
            item[7] = draw(st.sampled_from(["all", "any"]))
            first = add(item[0], depth + 1, room // quantity - 1)
            return quantity * (first + add(item[0], depth + 1, room // quantity - first))
        item[4:6] = draw(st.integers(20, 400)), draw(st.integers(1, 30))
        return quantity

    add(None, 0, 11 - add(None, 0, 8))
    return draw(st.permutations(rows))


def enumerated(rows, mission):
    """Mission reliability, availability and the frequency of stops, state by state."""
    parts = []

    def structure(item):
        copies = []
        for _ in range(item[2]):
            if item[4]:
                parts.append(item)
                copies.append(itemgetter(len(parts) - 1))
            else:
                below = [structure(each) for each in rows if each[1] == item[0]]
                join = any if item[7] == "any" else all
                copies.append(lambda state, b=below, j=join: j(works(state) for works in b))
        return lambda state: sum(works(state) for works in copies) >= item[3]

    top = [structure(each) for each in rows if each[1] is None]
    states = itertools.product((True, False), repeat=len(parts))
    working = {state for state in states if all(works(state) for works in top)}

    def chance(state, ups):
        return math.prod(up if is_up else 1 - up for is_up, up in zip(state, ups, strict=True))

    survive = [math.exp(-mission / part[4]) for part in parts]
    up = [part[4] / (part[4] + part[5]) for part in parts]
    stops = sum(
        chance(state, up) / part[4]
        for state in working
        for at, part in enumerate(parts)
        if state[at] and (*state[:at], False, *state[at + 1 :]) not in working
    )
    return sum(chance(s, survive) for s in working), sum(chance(s, up) for s in working), stops


@settings(max_examples=30)
@given(trees())
def test_it_equals_the_enumeration_of_states(rows):
    results = xlram.run({"blocks_mission_hours": 40, "blocks_items": [HEADER, *rows]})
    reliability, availability, stops = enumerated(rows, 40)
    assert results["blocks_mission_reliability"] == pytest.approx(reliability)
    assert results["blocks_ao"] == pytest.approx(availability)
    assert results["blocks_ai"] == pytest.approx(availability)
    assert results["blocks_mtbcf"] == pytest.approx(availability / stops)


def test_a_cold_spare_by_its_closed_forms():
    """R = e^-x (1 + x); the Markov chain of 0, 1 and 2 failed has weights 1, r and r^2 / 2."""
    items = [HEADER, row("pump", None, 2, 1, 200, 20, standby=True)]
    results = xlram.run({"blocks_mission_hours": 100, "blocks_items": items})
    assert results["blocks_mission_reliability"] == pytest.approx(math.exp(-0.5) * 1.5)
    assert results["blocks_ao"] == pytest.approx(1.1 / 1.105)
    assert results["blocks_mtbcf"] == pytest.approx(1.1 / (0.1 / 200))
    assert results["blocks_mtbf"] == pytest.approx(200)


def test_a_very_reliable_system_keeps_its_digits():
    """One of four: stops = 4 q^3 a / MTBF, by hand."""
    results = xlram.run({"blocks_items": [HEADER, row("cell", None, 4, 1, 1e6, 1)]})
    q = 1 / (1e6 + 1)
    assert results["blocks_mtbcf"] == pytest.approx(1e6 / (4 * q**3 * (1 - q)))


def test_a_design_built_to_its_allocation_meets_the_goal():
    allocated = xlram.run(TRUCK)["blocks_results"]["allocated_mtbf"]
    rows = [
        [*each[:4], None if math.isnan(mtbf) else mtbf, *each[5:]]
        for each, mtbf in zip(TRUCK["blocks_items"][1:], allocated, strict=True)
    ]
    again = xlram.run(TRUCK | {"blocks_items": [HEADER, *rows], "blocks_target_ao": None})
    assert again["blocks_mtbf"] == pytest.approx(150) and allocated[2] == 500
    assert "goal_missed" not in codes(again)


def test_a_report_says_when_allocation_asks_less_than_the_design_has(tmp_path):
    for goal, relaxed in ((50, True), (150, False)):  # the truck's MTBF is 127 hours
        path = tmp_path / f"{goal}.docx"
        xlram.run(TRUCK | {"blocks_target_mtbf": goal}).save(path)
        said = " ".join(each.text for each in docx.Document(path).paragraphs)
        assert ("would leave no margin" in said) == relaxed


def test_fixed_parts_that_use_up_the_goal_leave_no_allocation():
    results = xlram.run(TRUCK | {"blocks_target_mtbf": 600})  # the radios alone fail every 500
    assert {"infeasible", "goal_missed"} <= codes(results)
    assert results["blocks_results"]["allocated_mtbf"].isna().all()


def test_a_redundant_part_that_fails_most_does_not_drive_down_time():
    (message,) = (each.message for each in xlram.run(TRUCK).findings if each.code == "drivers")
    assert "most often is phone" in message and "longest is block" in message


def test_every_unusable_item_is_named_at_once():
    rows = [
        row("hull", "turret"), row("turret", "hull"), row("lamp", "hul", mtbf=9, mttr=1),
        row("wheel", None, 2, 3, 9, 1), row("winch", mttr=1),
        row("horn", mtbf=9, mttr=1, logic="any"),
        row("pack", mtbf=9), row("gear", "pack", mtbf=9, mttr=1),
    ]  # fmt: skip
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run({"blocks_items": [HEADER, *rows]})
    for name in ("hull, turret", "lamp", "wheel", "winch", "horn", "pack"):
        assert name in str(refusal.value)
    assert "gear" not in str(refusal.value)


def test_the_workbook_follows_edits(tmp_path):
    workbook = result_of(TRUCK, tmp_path)
    assert_sound(workbook)
    workbook.edit("blocks_items", "all", 4, "logic")
    workbook.edit("blocks_items", False, 0, "standby")
    items = [list(each) for each in TRUCK["blocks_items"]]
    items[5][7], items[1][8] = "all", False
    changes = {"blocks_mission_hours": None, "blocks_delay_hours": 5, "blocks_target_mtbf": 300}
    names = [
        "blocks_ao",
        "blocks_ai",
        "blocks_mtbcf",
        "blocks_mission_reliability",
        "blocks_results",
    ]
    assert_follows(workbook, TRUCK | {"blocks_items": items}, changes, names)
    assert workbook["xlram_failed"] is False
    workbook.edit("blocks_items", 100, 1, "mtbf")  # on an assembly
    assert workbook["xlram_failed"] is True


def test_an_allocation_that_relaxes_the_design_says_so_beside_its_table(tmp_path):
    """The truck fails every 1 / (1/900 + 1/700 + 1/500 + 1/300) = 127 hours."""
    workbook = result_of(TRUCK, tmp_path)
    assert "no margin" not in workbook.text("System")
    workbook.edit("blocks_target_mtbf", 50)
    assert "no margin" in workbook.text("System")
