"""The Python interface: `load`, `run`, and the two mappings that they return."""

import logging
from collections.abc import Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from xlram.analyses import GLOSSARY
from xlram.intake import from_mapping
from xlram.intake.validation import validate
from xlram.own_model.model import read_entries
from xlram.study.columns import as_frame
from xlram.study.common import COMMON_INPUTS
from xlram.study.fields import Table
from xlram.study.findings import WordedFinding
from xlram.study.problems import Refusal
from xlram.study.results import Results
from xlram.study.runner import run_study
from xlram.study.study import Study
from xlram.words import Ref


class StudyMapping(MutableMapping[str, Any]):
    """A study's inputs: name to scalar or DataFrame. `run` validates whatever is changed."""

    def __init__(self, study: Study) -> None:
        self._study = study
        declared = [*COMMON_INPUTS, *(d for each in study.analyses for d in each.inputs)]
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
        return f"<xlram study: {', '.join(each.name for each in self._study.analyses)}>"

    def _as_loaded(self, name: str) -> Any:
        declared, value = GLOSSARY.inputs[name], self._study.values[name]
        if not isinstance(declared, Table) or value is None:
            return self._study.links.get(Ref(name), value)
        columns = dict(value)
        for ref, output in self._study.links.items():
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

    def _validated(self) -> Study:
        """The inputs as they stand now. Those left alone keep their cells and sources."""
        changed = {name: self[name] for name in self if self._is_changed(name)}
        removed = self._loaded_names - set(self)
        if not changed and not removed:
            return self._study
        entries, edits = self._study.entries, from_mapping(changed, GLOSSARY)
        kept = {n: e for n, e in entries.by_name.items() if n not in removed and n not in changed}
        return validate(
            replace(entries, by_name=kept | edits.by_name, problems=edits.problems), GLOSSARY
        )


class ResultsMapping(Mapping[str, Any]):
    """A study's outputs: name to scalar or DataFrame. None means "there is none"."""

    def __init__(self, results: Results) -> None:
        self._results = results
        self._declared = {each.name: each for each in results.outputs}

    def __getitem__(self, name: str) -> Any:
        declared, value = self._declared[name], self._results[name]
        return as_frame(declared.public_columns, value) if isinstance(declared, Table) else value

    def __iter__(self) -> Iterator[str]:
        return iter(self._declared)

    def __len__(self) -> int:
        return len(self._declared)

    def __repr__(self) -> str:
        return f"<xlram results: {', '.join(each.name for each in self._results.study.analyses)}>"

    @property
    def findings(self) -> list[WordedFinding]:
        return self._results.worded_findings

    def save(self, path: str | PathLike[str], *, keep_sheets: bool = False) -> None:
        """Write the result workbook, or a report for a .docx or .hwpx, whole or not at all.

        With `keep_sheets`, it is a copy of the workbook that was read, with xlram's sheets added.
        A file in the way that was edited is kept under another name, which is logged as a warning.
        """
        from xlram.files.saving import kept_note
        from xlram.saving import save_result

        with _as_input_error(self._results.wording.language):
            saved = save_result(self._results, Path(path), keep_sheets)
        notes = [each.message for each in saved.findings if each.level == "warning"]
        for note in [*notes, *([kept_note(Path(path), saved.kept)] if saved.kept else [])]:
            logging.getLogger("xlram").warning(self._results.wording.say(note))


def load(path: str | PathLike[str]) -> StudyMapping:
    """Read and validate a workbook's inputs. Raises `InputError` with every problem found."""
    with _as_input_error():
        return StudyMapping(validate(read_entries(Path(path), (), None, GLOSSARY), GLOSSARY))


def run(study: Mapping[str, Any] | str | PathLike[str]) -> ResultsMapping:
    """Run a loaded study, a workbook, or a plain dict of inputs. Writes nothing."""
    with _as_input_error():
        if isinstance(study, StudyMapping):
            checked = study._validated()
        elif isinstance(study, Mapping):
            checked = validate(from_mapping(study, GLOSSARY), GLOSSARY)
        else:
            checked = validate(read_entries(Path(study), (), None, GLOSSARY), GLOSSARY)
        return ResultsMapping(run_study(checked))


@contextmanager
def _as_input_error(language: str | None = None) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise refusal.worded(language) from None
