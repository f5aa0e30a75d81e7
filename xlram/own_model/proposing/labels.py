"""Whether a label means one of xlram's inputs."""

import re
from collections.abc import Iterable, Sequence
from enum import IntEnum
from functools import cache

from xlram.frozen import frozen
from xlram.intake.measures import currencies_in, is_unit
from xlram.intake.spelling import folded, in_every_language, squeezed
from xlram.own_model.proposing.vocabulary import ALSO, FILLERS, IDEAS
from xlram.study.fields import Field

Ideas = frozenset[str]
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_NUMBERING = re.compile(r"^\s*(?:\d+[.)]|[가-하][.)]|[a-z]\)|[-*•·○◦□■▶※①-⑳])\s*")
_WORD = re.compile(r"[가-힣]+|[^\W_가-힣]+")
LEAST_REMARK_WORDS = 4  # in brackets; fewer may tell this figure from another
LONGEST_PHRASE = 6


class Likeness(IntEnum):
    NONE = 0
    DOUBTFUL = 1
    SURE = 2


def _stem(word: str) -> str:
    return word.removesuffix("s") if len(word) > 3 and not word.endswith("ss") else word


@cache
def _lexicon() -> dict[str, str]:
    groups = (line.split() for line in IDEAS.replace("\n  ", " ").strip().splitlines())
    return dict.fromkeys(FILLERS.split(), "") | {word: each[0] for each in groups for word in each}


@cache
def ideas_in(text: str) -> Ideas:
    """The ideas of a text's known words, and its other words as they are."""
    lexicon, found = _lexicon(), set()
    # Korean puts its spaces where it likes.
    joined = re.sub(r"(?<=[가-힣])\s+(?=[가-힣])", "", folded(text))
    pieces = [
        p for word in _WORD.findall(joined) for p in (word if word[0] >= "가" else [_stem(word)])
    ]
    at = 0
    while at < len(pieces):
        korean = pieces[at] >= "가"
        ends = range(min(at + LONGEST_PHRASE * (1 + korean), len(pieces)), at, -1)
        phrases = ((end, ("" if korean else "_").join(pieces[at:end])) for end in ends)
        end, phrase = next((each for each in phrases if each[1] in lexicon), (at + 1, pieces[at]))
        found.add(
            "cost"
            if phrase not in lexicon and _is_currency(phrase)
            else lexicon.get(phrase, phrase)
        )
        at = end
    return frozenset(found - {""})


def _is_currency(word: str) -> bool:
    return len(word) == 3 and currencies_in(word) != [] and is_unit(word)


@frozen
class Label:
    """The texts that stand at one cell or head one column, sorted by what they do."""

    text: str  # as it is shown to the analyst
    names: tuple[str, ...]  # its wording, and each symbol that goes with it
    units: tuple[str, ...]

    @classmethod
    def of(cls, texts: Sequence[str]) -> "Label":
        names: list[str] = []
        units: list[str] = []
        for text in (_NUMBERING.sub("", each.strip()) for each in texts):
            for part in (_BRACKETS.sub(" ", text), *_BRACKETS.findall(text)):
                part = re.sub(
                    r"^\s*(?:units?|단위)\s*:", "", part.strip(" :*\n"), flags=re.IGNORECASE
                ).strip()
                name, _, last = part.rpartition(",")
                if name and is_unit(folded(last)):
                    part, units = name, [*units, last.strip()]
                if part and is_unit(folded(part)):
                    units.append(part)
                elif part and (not names or len(part.split()) < LEAST_REMARK_WORDS):
                    names.append(part)
        return cls(" ".join(" ".join(texts).split()), tuple(names or units[:1]), tuple(units))


@frozen
class Meaning:
    """The ways in which one input, or one column, may be labeled."""

    field: Field
    wordings: tuple[str, ...]
    symbols: frozenset[str]

    @classmethod
    def of(cls, field: Field, path: str, prefix: str = "") -> "Meaning":
        labels = in_every_language(field.label)
        wordings = [_BRACKETS.sub(" ", each) for each in labels]
        wordings += [field.name, *field.synonyms, *ALSO.get(path, ())]
        # Without its analysis, a name such as "target" or "years" could mean anything.
        wordings += [short] if "_" in (short := field.name.removeprefix(prefix)) else []
        symbols = [each for label in labels for each in _BRACKETS.findall(label) if " " not in each]
        telling = (each for each in symbols if len(each) > 1 or not each.isascii())
        return cls(field, tuple(wordings), frozenset(map(squeezed, telling)))

    def likeness(self, label: Label) -> Likeness:
        each = [self._of_text(name) for name in label.names]
        if not each or max(each) < Likeness.SURE:
            return max(each, default=Likeness.NONE)
        by_symbol = any(squeezed(name) in self.symbols for name in label.names[1:])
        # Another word beside it, as in "MTBF (target)", may make it another figure.
        others = [
            n
            for n, like in zip(label.names, each, strict=True)
            if like < Likeness.SURE and len(n) > 1
        ]
        qualified = any(not self._is_wording(name) for name in others)
        ours = squeezed(label.names[0]) in map(squeezed, in_every_language(self.field.label))
        unpriced = self.field.unit.symbol == "money" and not (ours or _speaks_of_money(label))
        if unpriced or (
            qualified
            and not (by_symbol and others == [label.names[0]] and not _qualifies(others[0]))
        ):
            return Likeness.DOUBTFUL
        return Likeness.SURE

    def _is_wording(self, text: str) -> bool:
        return self._telling(ideas_in(text)) <= set().union(*map(ideas_in, self.wordings))

    def _of_text(self, text: str) -> Likeness:
        if squeezed(text) in {*self.symbols, *map(squeezed, self.wordings)}:
            return Likeness.SURE
        said = self._telling(ideas_in(text)) - self.symbols or self._telling(ideas_in(text))
        meant = [ideas for each in self.wordings if (ideas := self._telling(ideas_in(each)))]
        if said in meant:
            return Likeness.SURE
        near = any(2 * len(said & each) >= len(said | each) or each < said for each in meant)
        return Likeness.DOUBTFUL if near or said & self.symbols else Likeness.NONE

    def _telling(self, ideas: Ideas) -> Ideas:
        """Without what the unit says already: that a cost is a cost, and a rate a rate."""
        unit = self.field.unit
        implied = {"money": {"cost"}, "fraction": {"rate", "annual"}}.get(unit.symbol, set())
        if unit.symbol == "money" and unit.label and "year" in unit.label.english:
            implied = {"cost", "annual"}
        return ideas - implied - ({"cost"} if "growth" in ideas else set())


def _speaks_of_money(label: Label) -> bool:
    said = ideas_in(" ".join(label.names))
    return bool(
        said
        & {"cost", "price", "unit_price", "investment", "budget", "npv", "labor_rate", "salvage"}
    ) or any(map(currencies_in, map(folded, label.units)))


def _qualifies(text: str) -> bool:
    return bool(ideas_in(text) & {"target", "growth", "allowance"})


def best(meanings: Iterable[Meaning], label: Label) -> tuple[Likeness, list[Meaning]]:
    """Those of some meanings that a label is most like."""
    scored = [(each.likeness(label), each) for each in meanings]
    top = max((likeness for likeness, _ in scored), default=Likeness.NONE)
    return top, [each for likeness, each in scored if likeness == top and top]
