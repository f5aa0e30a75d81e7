import pytest

from xlram.words import Text, Wording


@pytest.mark.parametrize("argument", ["x:,.1f", "x:.2e", "x:.3g", "x:d", "x:10", "x:f", "x!r"])
def test_a_format_that_a_sheet_cannot_follow_is_rejected_where_it_is_written(argument):
    with pytest.raises(ValueError, match="a sheet cannot follow"):
        Text("{" + argument + "}", x=1234.5)


def test_the_formats_that_a_sheet_can_follow():
    text = Text("{x} {x:.2f} {x:.0%} {x:money}", x=1234.5)
    assert Wording().say(text) == "1234.5 1,234.50 123,450% 1,235 KRW"
