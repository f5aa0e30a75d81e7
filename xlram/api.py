"""The Python interface: `load`, `run`, and the two mappings that they return."""

import logging
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from xlram.analyses import GLOSSARY
from xlram.study.columns import as_frame
from xlram.study.common import COMMON_INPUTS
from xlram.study.fields import Table
from xlram.study.findings import WordedFinding
from xlram.study.inputs import Inputs
from xlram.study.intake import take_in
from xlram.study.problems import Refusal
from xlram.study.reading import from_mapping, from_workbook
from xlram.study.runner import Outcome, run_study
from xlram.words import Ref


class Study(MutableMapping[str, Any]):
    """A study's inputs: name to scalar or DataFrame. `run` validates whatever is changed."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        declared = [*COMMON_INPUTS, *(d for each in inputs.analyses for d in each.inputs)]
        loaded = {each.name: self._as_loaded(each.name) for each in declared}
        self._values = {name: value for name, value in loaded.items() if value is not None}
        self._loaded_names = set(self._values)

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def __setitem__(self, name: str, value: Any) -> None:
        self._values[name.strip().lower()] = value

    def __delitem__(self, name: str) -> None:
        del self._values[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def __len__(self) -> int:
        return len(self._values)

    def __repr__(self) -> str:
        return f"<xlram study: {', '.join(each.name for each in self._inputs.analyses)}>"

    def _as_loaded(self, name: str) -> Any:
        declared, value = GLOSSARY.inputs[name], self._inputs.values[name]
        if not isinstance(declared, Table) or value is None:
            return self._inputs.links.get(Ref(name), value)
        columns = dict(value)
        for ref, output in self._inputs.links.items():
            if ref.name == name and ref.column:
                columns[ref.column] = columns[ref.column].astype(object)
                columns[ref.column][ref.row] = output
        return as_frame(declared.input_columns, columns)

    def _is_changed(self, name: str) -> bool:
        if name not in self._loaded_names:
            return True
        before, now = self._as_loaded(name), self._values[name]
        if type(before) is not type(now):
            return True
        return not before.equals(now) if hasattr(before, "equals") else bool(before != now)

    def _validated(self) -> Inputs:
        """The inputs as they stand now. Those left alone keep their cells and sources."""
        changed = {name: self[name] for name in self if self._is_changed(name)}
        removed = self._loaded_names - set(self)
        if not changed and not removed:
            return self._inputs
        given, edits = self._inputs.given, from_mapping(changed, GLOSSARY)
        kept = {n: e for n, e in given.entries.items() if n not in removed and n not in changed}
        return take_in(replace(given, entries=kept | edits.entries, faults=edits.faults), GLOSSARY)


class Results(Mapping[str, Any]):
    """A study's outputs: name to scalar or DataFrame. None means "there is none"."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._declared = {each.name: each for each in outcome.outputs}

    def __getitem__(self, name: str) -> Any:
        declared, value = self._declared[name], self._outcome.values[name]
        return as_frame(declared.public_columns, value) if isinstance(declared, Table) else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._declared)

    def __len__(self) -> int:
        return len(self._declared)

    def __repr__(self) -> str:
        return f"<xlram results: {', '.join(each.name for each in self._outcome.inputs.analyses)}>"

    @property
    def findings(self) -> list[WordedFinding]:
        return self._outcome.findings

    def save(self, path: str | PathLike[str]) -> None:
        """Write the result workbook, whole or not at all.

        A file in the way that was edited is kept under another name, which is logged as a warning.
        """
        from xlram.report import save_result
        from xlram.workbook.files import kept_note

        with _as_input_error(self._outcome.wording.language):
            kept = save_result(self._outcome, Path(path))
        if kept:
            note = self._outcome.wording.say(kept_note(Path(path), kept))
            logging.getLogger("xlram").warning(note)


def load(path: str | PathLike[str]) -> Study:
    """Read and validate a workbook's inputs. Raises `InputError` with every problem found."""
    with _as_input_error():
        return Study(take_in(from_workbook(Path(path), GLOSSARY), GLOSSARY))


def run(study: Mapping[str, Any] | str | PathLike[str]) -> Results:
    """Run a loaded study, a workbook, or a plain dict of inputs. Writes nothing."""
    with _as_input_error():
        if isinstance(study, Study):
            inputs = study._validated()
        elif isinstance(study, Mapping):
            inputs = take_in(from_mapping(study, GLOSSARY), GLOSSARY)
        else:
            inputs = take_in(from_workbook(Path(study), GLOSSARY), GLOSSARY)
        return Results(run_study(inputs))


@contextmanager
def _as_input_error(language: str | None = None) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise refusal.worded(language) from None
