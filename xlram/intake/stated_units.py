"""The unit that a heading, or text nearby, gives to the bare numbers of a column or a cell."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import field, replace

from xlram.excel.read import FormattedNumber
from xlram.frozen import frozen, mutable
from xlram.intake.heading_units import SHORTER_PERIOD, heading_measure, suiting_measure
from xlram.intake.measures import (
    Measure,
    hourly_rate,
    is_time,
    is_yearly,
    kind_of,
    measure_of,
    scale_of,
    with_scale_words,
)
from xlram.intake.quantities import shown_in
from xlram.intake.spelling import folded, in_every_language, squeezed
from xlram.intake.statements import Statement, parse
from xlram.study.entries import Assumption, Nearby
from xlram.study.fields import Field
from xlram.study.problems import Place, ValueProblem
from xlram.words import Join, Phrase, Text

_ASK_FOR_HEADING = Text("Put the unit in the heading of each column.")


def read_as(label: Phrase, unit: Phrase, place: str) -> Text:
    return Text("{label}: read as {unit}, from {place}.", label=label, unit=unit, place=place)


@frozen
class Stated:
    measure: Measure
    text: str  # as typed
    place: Place | None
    in_heading: bool = False

    def assumption(self, name: str, column: Field, currency: str) -> Assumption:
        unit = _in_words(self.measure, column, currency)
        text = read_as(column.label, unit, str(self.place or f'"{self.text}"'))
        part = None if name == column.name else column.name
        return Assumption(name, text, part, float(self.measure.factor))


@mutable
class StatedUnits:
    """For each column, by its name: the unit that holds, or why none can."""

    units: dict[str, Stated] = field(default_factory=dict)
    doubts: dict[str, tuple[ValueProblem, Nearby]] = field(default_factory=dict)
    qualifiers: dict[str, str] = field(default_factory=dict)

    def changed(self, column: Field) -> Stated | None:
        stated = self.units.get(column.name)
        return stated if stated and stated.measure.changes(column.unit) else None


def stated_units(
    columns: Mapping[int, Field],
    headings: Mapping[str, Nearby],
    nearby: Sequence[Nearby],
    currency: str,
    belongs_elsewhere: Callable[[str], bool] = lambda words: False,
    names_rows: Callable[[str], bool] = lambda words: False,
) -> StatedUnits:
    """`columns` are by position, and `headings` hold what follows each column's name.

    The two tests say whether words name a column that is not read, or some of the rows.
    """
    found = StatedUnits()
    for column in columns.values():
        if heading := headings.get(column.name):
            try:
                _take_heading(found, column, heading, currency)
            except ValueProblem as bad:
                found.doubts[column.name] = bad, heading
    numeric = {at: column for at, column in columns.items() if column.numeric}
    said = [
        (statement, text)
        for text in nearby
        for statement in _statements(text, list(numeric.values()), currency)
        if not belongs_elsewhere(statement.subject)
    ]
    for text in nearby:
        for at, column in numeric.items():
            if _other_period(text, at, column) and column.name not in found.units:
                found.doubts.setdefault(column.name, (_unclear(text), text))
    captions = _Captions(found, numeric, currency)
    # What is certain comes first, since it may settle what a passing word leaves open.
    for statement, text in sorted(said, key=lambda each: not captions.suited(each[0])):
        for_some_rows = statement.certainty == "firm" and names_rows(statement.subject)
        captions.take(
            replace(statement, certainty="doubtful") if for_some_rows else statement, text
        )
    return found


def _other_period(text: Nearby, at: int, column: Field) -> bool:
    """Whether a text makes a rate one per another span of time, as "Monthly fuel" does."""
    words = with_scale_words(text.text)
    if column.unit.symbol == "per million hours" and not text.among_ours:
        other = re.search(r"\bin fits?\b|단위\W*fit", words) or hourly_rate(words) not in (None, 1)
        return bool(other and re.search("fail|고장|λ|^rates", words))
    own = text.side == "label" and text.over == at and not text.among_ours
    if not own or not is_yearly(column.unit) or re.search("annual|yearly|연간", words):
        return False
    return bool(re.search(SHORTER_PERIOD, words))


def unit_in_format(
    column: Field, cell: object, place: Place | None, currency: str
) -> Stated | None:
    """The unit that a cell's format gives its number, if it is not the column's own."""
    with suppress(ValueProblem):  # reading the cell reports it
        if isinstance(cell, FormattedNumber) and column.numeric:
            measure = shown_in(cell, column.unit, currency, None)
            if measure and measure.changes(column.unit):
                return Stated(measure, cell.suffix, place)
    return None


def _take_heading(found: StatedUnits, column: Field, heading: Nearby, currency: str) -> None:
    words = with_scale_words(heading.text)
    for qualifier in column.qualifiers:
        whole = rf"(?<![\w.]){re.escape(folded(qualifier))}(?!\w|\.\d)"
        words, count = re.subn(whole, "", words, count=1)
        if count:
            found.qualifiers[column.name] = qualifier
    if column.numeric:
        measure = heading_measure(words, column, currency)
        if measure is not None:
            found.units[column.name] = Stated(measure, heading.text, heading.place, True)
        return
    parsed = parse(words, as_unit=True)
    scaled = any(each.factor != 1 or each.kind == "fraction" for each in parsed.statements)
    if scaled or (column.qualifiers and (parsed.rest or parsed.statements)):
        raise ValueProblem(
            Text('"{typed}" in this heading is not understood.', typed=words.strip("() ")),
            Text("Take it out of the heading, and type any unit in the cells."),
        )


def _statements(text: Nearby, columns: Sequence[Field], currency: str) -> Iterator[Statement]:
    parsed = parse(text.text, as_unit=text.side == "label" and text.over is not None)
    if text.among_ours and not parsed.plain:
        return
    if any(_is_title_in_hours(text.text, column) for column in columns):
        return
    kinds = set(map(_kind, columns))
    for each in parsed.statements:
        size = scale_of(each.unit.removesuffix("s"), of_money=True)
        if size and parsed.plain and "money" in kinds and "other" not in kinds:
            yield replace(each, factor=size, unit="", certainty="doubtful")  # "in M" is no length
            continue
        # A column's own unit may be a phrase, such as "per million hours".
        own = [c for c in columns if c.unit.label and kind_of(c.unit.symbol) is None]
        if not any(_is_own(each.piece, column, currency) for column in own):
            loose = each.subject and text.side in ("below", "beside") and each.certainty == "firm"
            unsure = (loose and not each.led) or text.side == "distant"
            yield replace(each, certainty="doubtful") if unsure else each


def _is_title_in_hours(text: str, column: Field) -> bool:
    """A template shows hours, which give way to the unit of use that is chosen in it."""
    shown = column.unit.instead_of
    labels, units = (
        in_every_language(column.label),
        in_every_language(shown.label if shown else None),
    )
    titles = (squeezed(f"{label} ({unit})") for label in labels for unit in units)
    return squeezed(text).endswith(tuple(titles))


def _is_own(words: str, column: Field, currency: str) -> bool:
    return column.unit.symbol != "money" and suiting_measure(words, column, currency) == Measure()


class _Captions:
    """Gives each statement to the columns that it speaks of."""

    def __init__(self, found: StatedUnits, columns: Mapping[int, Field], currency: str) -> None:
        self.found = found
        self.columns = columns
        self.currency = currency

    def suited(self, statement: Statement) -> bool:
        return statement.certainty == "firm" and any(
            suiting_measure(statement.words, column, self.currency)
            for column in self._kin(statement)
        )

    def take(self, statement: Statement, text: Nearby) -> None:
        kin = self._kin(statement)
        called = self.columns.values() if statement.kind == "scale" else kin
        named = [c for c in called if _is_called(c, statement.subject or statement.label)]
        under = self.columns.get(text.over) if text.over is not None else None
        if text.side == "label" and text.over is not None and not statement.led:
            kin = named = [column for column in kin if column is under]
        if not named and under in kin and not text.alone and parse(text.text).plain:
            named = [under] if not statement.led else []
        columns = named or kin
        suiting = {
            column: measure
            for column in columns
            if (measure := suiting_measure(statement.words, column, self.currency))
        }
        # "days" over a table of days and months speaks of the days.
        if statement.kind == "time" and statement.factor == 1:
            suiting = {c: m for c, m in suiting.items() if not m.changes(c.unit)} or suiting
        if not suiting:
            self._refuse_unsuited(statement, text, columns)
        elif statement.certainty != "firm":
            for column, measure in suiting.items():
                if measure.changes(column.unit) and not self._settled(column, statement):
                    self._doubt(column, text, _unclear(text))
        else:
            unsure = not named and self._may_head_a_group(statement, text, list(suiting))
            self._apply(statement, text, suiting, unsure)

    def _kin(self, statement: Statement) -> list[Field]:
        return kin_of(statement, list(self.columns.values()))

    def _may_head_a_group(self, said: Statement, text: Nearby, columns: list[Field]) -> bool:
        if said.kind in ("scale", "count") and _kind(columns[0]) != "money":
            return len({column.unit.symbol for column in columns}) > 1 or (
                len(columns) > 1 and _kind(columns[0]) == "count"
            )
        if len(columns) > 1 and (subject := said.subject or _label_of(said)):
            # "Repair times in minutes" speaks of some columns, but not by their names.
            some = 0 < sum(_mentions(column, subject) for column in columns) < len(columns)
            if some or said.kind == "time":
                return True
        if said.led or text.side != "above":
            return False
        under = self.columns.get(text.over) if text.over is not None else None
        if len(columns) == 1:
            return bool(text.over and not text.alone and under not in columns)
        titled = bool(text.over) and not parse(text.text).plain
        return titled or not text.alone or (under in columns and text.text[0] not in "(<[")

    def _apply(
        self, said: Statement, text: Nearby, suiting: dict[Field, Measure], unsure: bool
    ) -> None:
        units = self.found.units
        open_columns = [c for c in suiting if not (c.name in units and units[c.name].in_heading)]
        for column, measure in suiting.items():
            earlier = units.get(column.name)
            overridden = bool(open_columns) and column not in open_columns
            if overridden and not (earlier and self._adds_to(earlier, said, column)):
                continue  # its heading is the exception to the caption
            if unsure and measure.changes(column.unit):
                cause = Text('It is unclear which columns "{unit}" applies to.', unit=text.text)
                self._doubt(column, text, ValueProblem(cause, _ASK_FOR_HEADING))
            elif earlier is None or self._adds_to(earlier, said, column):
                units[column.name] = Stated(measure, text.text, text.place)
            elif not _agree(earlier.measure, measure, column) and not _adds_nothing(said):
                self._doubt(column, text, _conflict(text, earlier))

    def _adds_to(self, earlier: Stated, said: Statement, column: Field) -> bool:
        """Whether a scale comes to a currency or a unit that was named without any."""
        if earlier.measure.changes(column.unit) or said.factor == 1:
            return False
        before = parse(earlier.text, as_unit=True).statements
        return said.kind == "scale" or (not earlier.in_heading and all(map(_adds_nothing, before)))

    def _settled(self, column: Field, said: Statement) -> bool:
        """Whether the column's unit is known, whatever a passing word may suggest."""
        stated = self.found.units.get(column.name)
        if said.certainty == "hint":
            return stated is not None
        measure = suiting_measure(said.words, column, self.currency)
        return bool(stated and measure and stated.measure == measure)

    def _refuse_unsuited(self, said: Statement, text: Nearby, columns: list[Field]) -> None:
        for column in columns:
            known = column.name in self.found.units
            if known and (said.kind != "money" or said.certainty == "hint"):
                continue  # the unit is that of a column which is not read
            try:
                measure_of(said.words, column.unit, self.currency)
            except ValueProblem as bad:
                self._doubt(column, text, bad)

    def _doubt(self, column: Field, text: Nearby, bad: ValueProblem) -> None:
        self.found.doubts.setdefault(column.name, (bad, text))


def kin_of(statement: Statement, columns: Sequence[Field]) -> list[Field]:
    """The columns that hold the kind of quantity which the statement speaks of."""
    by_kind: dict[str, list[Field]] = {}
    for column in columns:
        by_kind.setdefault(_kind(column), []).append(column)
    money, times, counts = (by_kind.get(kind, []) for kind in ("money", "time", "count"))
    measured = [*times, *by_kind.get("other", [])]
    if statement.kind == "scale":  # "in thousands" speaks of money, where there is any
        return money or [*measured, *counts]
    if statement.kind == "unknown":
        return [*money, *measured]
    if statement.kind == "other":
        return measured
    if statement.kind == "count" and not (counts or money) and statement.led:
        return times
    if statement.kind == "time":  # hours over a column of km must not pass unseen
        return [*times, *(each for each in by_kind.get("other", []) if each.unit.instead_of)]
    return by_kind.get(statement.kind, [])


def _kind(column: Field) -> str:
    symbol = column.unit.symbol
    if symbol in ("money", "fraction", "count"):
        return symbol
    if not symbol:
        return "count" if column.kind == "whole" else "number"
    return "time" if is_time(symbol) else "other"


def _is_called(column: Field, words: str) -> bool:
    names = (column.name, *in_every_language(column.label))
    return bool(words) and squeezed(words).rstrip("은는") in map(squeezed, names)


def _label_of(said: Statement) -> str:
    return said.label.removesuffix("단위").strip()


def _mentions(column: Field, words: str) -> bool:
    names = " ".join((column.name, *in_every_language(column.label))).casefold()
    stems = (word.rstrip("은는s") for word in words.split())
    return any(stem in re.split(r"[\W_]+", names) for stem in stems if len(stem) > 1)


def _adds_nothing(said: Statement) -> bool:
    """ "Currency: KRW" leaves the scale open, but "(단위: 원)" does not."""
    return said.factor == 1 and said.kind == "money" and said.currency != "원"


def _agree(one: Measure, other: Measure, column: Field) -> bool:
    bases = {measure.base or column.unit.symbol for measure in (one, other)}
    return one.factor == other.factor and len(bases) == 1


def _unclear(text: Nearby) -> ValueProblem:
    return ValueProblem(
        Text('It is unclear whether "{text}" gives the unit of these numbers.', text=text.text),
        Text("State the unit in the heading or the cell, and reword or move that text."),
    )


def _conflict(text: Nearby, earlier: Stated) -> ValueProblem:
    return ValueProblem(
        Text('"{one}" and "{other}" give different units.', one=earlier.text, other=text.text),
        Text("Keep the one that is right."),
    )


def _in_words(measure: Measure, column: Field, currency: str) -> Phrase:
    bases: dict[str, Phrase] = {
        "s": Text("seconds"),
        "min": Text("minutes"),
        "h": Text("hours"),
        "day": Text("days"),
        "week": Text("weeks"),
        "month": Text("months"),
        "year": Text("years"),
        "F": "°F",
        "K": "K",
    }
    own: Phrase = currency if column.unit.symbol == "money" else column.unit.label or ""
    unit = bases.get(measure.base, own)
    if measure.factor == 1:
        return unit
    if column.unit.symbol == "fraction" and measure.factor * 100 == 1:
        return "%"
    if measure.factor == 1000 and unit:
        return Text("thousands of {unit}", unit=unit)
    if measure.factor == 1_000_000 and unit:
        return Text("millions of {unit}", unit=unit)
    return Text("units of {size}", size=Join([f"{measure.factor.normalize():,f}", unit]))
