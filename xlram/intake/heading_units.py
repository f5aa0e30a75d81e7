"""The unit in the rest of one heading, all of whose other words must be harmless."""

import re

from xlram.intake.measures import (
    Measure,
    is_yearly,
    measure_of,
    scale_of,
)
from xlram.intake.spelling import folded
from xlram.intake.statements import Statement, parse
from xlram.patterns import pattern
from xlram.study.fields import Field
from xlram.study.problems import ValueProblem
from xlram.words import Text

# Besides its unit, a heading may say which amounts these are, or when they were taken.
_HARMLESS = pattern(
    r"\b(?:optional|required|actuals?|estimated?|est|planned|budget(?:ed)?|paid|net|gross|total"
    r"|average|avg|mean|approx|each|cumulative|vat|tax|incl\w*|excl\w*|basis|constant|current"
    r"|nominal|real|(?:then|base)(?:[- ]year)?|prices?|costs?|amounts?|values?|tsn"
    r"|(?:fy ?)?(?:19|20)\d\d|fy ?\d\d)\b"
    r"|선택|필수|실적|추정|예상|계획|집행|결산|평균|누적|부가세|세금|세전|세후|미?포함|별도|제외|기준"
    r"|(?:불변|경상|공급)(?:가격|가)?|시점|금?액|[치값]|(?:19|20)?\d\d년도?"
)
# These go on in the analyst's own words: "at removal", "운송비 포함".
_OPEN_ENDED = pattern(
    r"\b(?:at|since|as of|incl\w*|excl\w*|ex|with(?:out)?)\b.*|.*(?:포함|별도|제외|시점|기준)$"
    r"|.*\b(?:included|excluded|basis)$"
)
_RUNNING = r"\b(?:cumulative|running total|ytd|to date)\b|누[적계]"
_FOR_ALL_UNITS = r"\b(?:total|extended|sum|lot)\b|[총합][액계]"
_SINCE_LAST = r"\b(?:last|previous|prior) (?:failure|repair|event)|(?:직전|이전) ?(?:고장|수리)"
SHORTER_PERIOD = (
    r"\b(?:monthly|weekly|daily|quarterly)\b|\b(?:per|a|each) (?:month|week|day|quarter)\b"
    r"|(?<![가-힣\d])(?:(?:[월주일]|분기)(?:간|별|당| ?평균)|(?:월|분기)(?![가-힣]))"
    r"|매[월주일달]|일일"
)


def heading_measure(words: str, column: Field, currency: str) -> Measure | None:
    """The unit in the rest of a heading, if it states one. Every other part must be harmless."""
    whole = words[1:-1] if re.fullmatch(r"[(\[][^()\[\]]*[)\]]", words) else words
    if whole.strip() and (measure := suiting_measure(whole.strip(), column, currency)):
        return measure
    parsed = parse(words, as_unit=True)
    measures, unknown = [], []
    for statement in parsed.statements:
        if measure := suiting_measure(statement.piece, column, currency):
            measures.append(measure)
        elif _is_price_basis(statement, column, currency):
            continue
        elif statement.certainty == "firm" or _qualifies(statement, column):
            measures.append(measure_of(statement.words, column.unit, currency))
        else:
            unknown.append(statement.piece)
    for piece in parsed.rest:
        if measure := suiting_measure(piece, column, currency):
            measures.append(measure)
        elif not _is_harmless(piece, column, beside_a_unit=bool(measures)):
            unknown.append(piece)
    changing = {each for each in measures if each.changes(column.unit)}
    scales = [each for each in changing if not each.base]
    if len(changing) == 2 and len(scales) == 1:  # "(minutes, thousands)"
        base = next(iter(changing - set(scales)))
        changing = {Measure(base.factor * scales[0].factor, base.base)}
    if unknown or len(changing) > 1:
        raise ValueProblem(
            Text('"{typed}" in this heading is not understood.', typed=(unknown or [whole])[0]),
            Text("Leave only the unit there, and move the rest to a note."),
        )
    return next(iter(changing or measures), None)


def speaks_of_running_totals(text: str) -> bool:
    return bool(re.search(_RUNNING, folded(text)))


def _is_price_basis(said: Statement, column: Field, currency: str) -> bool:
    """ "Constant 2020 KRW", "then-year" and "incl. 10% VAT" leave the amounts as they are."""
    if column.unit.symbol != "money" or said.factor != 1 or not _is_harmless(said.piece, column):
        return False
    if said.kind == "money":
        return not said.unit and suiting_measure(said.words, column, currency) is not None
    return bool(re.search(r"\d ?%|(?:then|base)[- ]year", said.piece))


def _qualifies(statement: Statement, column: Field) -> bool:
    return bool(statement.subject) and _is_harmless(statement.subject, column)


def _is_harmless(piece: str, column: Field, beside_a_unit: bool = False) -> bool:
    """One harmless word does not clear the others: "(total revs)" is not understood."""
    age = column.unit.symbol == "h" or column.unit.instead_of
    if re.search(_SINCE_LAST if age else _RUNNING, piece):
        return False
    if is_yearly(column.unit) and re.search(SHORTER_PERIOD, piece):
        return False
    if column.unit.symbol == "money":  # it has few units, so other words may pass
        words = re.findall(r"\w+", piece)
        if any(scale_of(w, of_money=True) or w in ("외화", "foreign", "per") for w in words):
            return False
        if column.label.english.startswith("Unit ") and re.search(_FOR_ALL_UNITS, piece):
            return False
        if _HARMLESS.search(piece):
            return True
    rest = _HARMLESS.sub("", _OPEN_ENDED.sub("", piece))
    if set(re.findall(r"\w+", rest)) <= {"of", "and", "or", "the"}:
        return True
    return beside_a_unit and _only_words(piece) and not re.search(r"^(?:in|per) |단위|당$", piece)


def _only_words(piece: str) -> bool:
    return piece.replace(" ", "").isalpha() and (" " in piece or not piece.isascii())


def suiting_measure(words: str, column: Field, currency: str) -> Measure | None:
    try:
        return measure_of(words, column.unit, currency)
    except ValueProblem:
        return None
