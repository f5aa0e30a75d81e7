import numpy as np
import pandas as pd
import pytest

from tests.intake.support import CLEAN, DATA, GLOSSARY, HEADER, filled, say
from xlram.intake import from_mapping

FRAME = pd.DataFrame(CLEAN)


@pytest.mark.parametrize(
    "table",
    [
        FRAME,
        FRAME.set_index("part"),
        FRAME.convert_dtypes().reindex([0, 5, 1]),
        FRAME.to_dict("records"),
        {name: np.array(cells) for name, cells in CLEAN.items()},
        [HEADER, *DATA],
    ],
)
def test_every_form_of_table(table):
    assert filled(from_mapping({" Demo_Parts": table}, GLOSSARY).by_name["demo_parts"]) == CLEAN


@pytest.mark.parametrize(
    ("mapping", "words"),
    [
        ({"demo_mtfb": 1}, "Did you mean demo_mtbf?"),
        ({"demo_life": 1}, "a result"),
        ({7: 1}, "No input"),
        ({"demo_mtbf": 1, "DEMO_MTBF": 2}, "twice"),
        ({"demo_parts": 5}, "is a table"),
        ({"demo_parts": {"part": ["a"], "price": [1, 2]}}, "equally long"),
    ],
)
def test_is_refused(mapping, words):
    [fault] = from_mapping(mapping, GLOSSARY).problems
    assert words in f"{say(fault.cause)} {say(fault.remedy)}"
