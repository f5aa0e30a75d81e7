"""Bad input: what is wrong, where, and what to do about it."""

from collections.abc import Iterable
from dataclasses import KW_ONLY, dataclass
from typing import Any

from xlram.frozen import frozen
from xlram.study.usage import usage_words
from xlram.words import Phrase, Text, Wording

MOST_LISTED_PER_NAME = 20
MOST_QUOTED_CHARACTERS = 80


@frozen
class Place:
    """Where a value was found. `sheet` may also be a CSV file's name, or `--set`."""

    sheet: str
    cell: str | None = None

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}" if self.cell else self.sheet


@frozen
class Problem:
    """What is wrong with an input. Given a name, row and column, the study adds the place."""

    name: str
    cause: Phrase
    remedy: Phrase
    _: KW_ONLY
    row: int | None = None  # counted from 0, among the rows that were read
    column: str | None = None
    place: Place | None = None
    found: Any = None
    key: str | None = None  # the name of that row


class ValueProblem(Exception):
    """A value cannot be read. Whoever knows its cell turns this into a `Problem`."""

    def __init__(self, cause: Phrase, remedy: Phrase) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy


class Refusal(Exception):
    """Raised anywhere inside xlram. The API words it and raises `InputError` in its stead."""

    def __init__(
        self,
        *problems: Problem,
        language: str | None = None,
        currency: str = "KRW",
        usage: str = "hours",
    ) -> None:
        super().__init__(*problems)
        self.problems = problems
        self.language = language
        self.currency = currency
        self.usage = usage

    def worded(self, language: str | None = None) -> "InputError":
        wording = Wording(
            language or self.language or "en", self.currency, usage=usage_words(self.usage)
        )
        return InputError([_word(problem, wording) for problem in self.problems], wording.language)


@dataclass(frozen=True)
class WordedProblem:
    """One reason why a study was refused, as the API and the JSON give it."""

    name: str
    sheet: str | None
    cell: str | None
    found: Any
    message: str
    remedy: str
    key: str | None = None

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


class InputError(ValueError):
    """The study cannot be run as given. `problems` holds every reason."""

    def __init__(self, problems: Iterable[WordedProblem], language: str = "en") -> None:
        self.problems = list(problems)
        self._wording = Wording(language)
        super().__init__(self.problems, language)

    def __str__(self) -> str:
        say = self._wording.say
        lines = [say(Text("Problems found: {count:.0f}", count=len(self.problems)))]
        by_name: dict[str, list[WordedProblem]] = {}
        for problem in self.problems:
            by_name.setdefault(problem.name, []).append(problem)
        for name, problems in by_name.items():
            lines += [self._describe(problem) for problem in problems[:MOST_LISTED_PER_NAME]]
            if (more := len(problems) - MOST_LISTED_PER_NAME) > 0:
                text = Text(
                    "{name}: {count:.0f} more; xlram check --json lists them all.",
                    name=name,
                    count=more,
                )
                lines.append(f"- {say(text)}")
        return "\n".join(lines)

    def _describe(self, problem: WordedProblem) -> str:
        head = problem.name
        if problem.sheet:
            head += f" ({Place(problem.sheet, problem.cell)})"
        if problem.key and problem.key != problem.found:
            row = Text("in the row of {name}", name=quoted(problem.key))
            head += f", {self._wording.say(row)}"
        if problem.found is not None:
            found = Text("found {value}", value=quoted(problem.found))
            head += f", {self._wording.say(found)}"
        return f"- {head}: {problem.message}\n    {problem.remedy}"


def quoted(value: Any) -> str:
    if isinstance(value, str):
        cut = value[:MOST_QUOTED_CHARACTERS]
        return f'"{cut}"' if cut == value else f'"{cut}..."'
    return f"{value:.15g}" if isinstance(value, float) else str(value)


def _word(problem: Problem, wording: Wording) -> WordedProblem:
    return WordedProblem(
        name=f"{problem.name}.{problem.column}" if problem.column else problem.name,
        sheet=problem.place.sheet if problem.place else None,
        cell=problem.place.cell if problem.place else None,
        found=problem.found,
        message=wording.say(problem.cause),
        remedy=wording.say(problem.remedy),
        key=problem.key,
    )
