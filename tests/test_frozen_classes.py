"""`frozen` against the standard library's frozen dataclass."""

from dataclasses import dataclass, field, replace

import pytest

from xlram.frozen import frozen


@pytest.mark.parametrize("declare", [frozen, dataclass(frozen=True)])
def test_equal_values_are_one_key_and_other_classes_differ(declare):
    @declare
    class Cell:
        row: int
        note: str = field(default="", compare=False)

    @declare
    class Other:
        row: int

    assert len({Cell(1, "a"), Cell(1, "b"), Cell(2), Other(1)}) == 3
    assert replace(Cell(1), row=2) == Cell(2) != (2,)
    assert repr(Cell(1, "a")).endswith("Cell(row=1, note='a')")


def test_without_eq_each_is_its_own():
    @frozen(eq=False, kw_only=True)
    class Cell:
        row: int

    assert Cell(row=1) != Cell(row=1)
    with pytest.raises(TypeError):
        Cell(1)


@pytest.mark.parametrize("declare", [frozen, dataclass(frozen=True)])
def test_defaults_are_filled_in_and_a_subclass_adds_to_its_base(declare):
    made = []

    @declare
    class Cell:
        row: int
        _notes: list = field(default_factory=list)
        notes: str = field(default="none", kw_only=True)

    @declare
    class Marked(Cell):
        mark: str = "x"

        def __post_init__(self):
            made.append(self.mark)

    assert vars(Marked(1, [2], "y")) == {"row": 1, "_notes": [2], "notes": "none", "mark": "y"}
    assert vars(Cell(3, notes="some")) == {"row": 3, "_notes": [], "notes": "some"}
    assert Cell(1)._notes is not Cell(1)._notes
    assert made == ["y"]
    with pytest.raises(TypeError, match=r"Cell.*row"):
        Cell()
