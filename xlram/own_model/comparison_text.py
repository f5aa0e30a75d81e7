"""A comparison in words, and as JSON."""

import math
from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from xlram.own_model.comparison import Compared, Comparison, Pair
from xlram.report.findings import leveled
from xlram.study.fields import NONE
from xlram.study.findings import WordedFinding
from xlram.study.problems import quoted
from xlram.version import JSON_FORMAT
from xlram.words import Join, Phrase, Text
from xlram.words.wording import is_number

AGREES, DIFFERS = Text("agrees"), Text("DIFFERS")


def verdict(comparison: Comparison) -> Text:
    count, differing = len(comparison.outputs), len(comparison.differing)
    share = f"{Decimal(repr(comparison.tolerance)).scaleb(2).normalize():f}%"
    if not differing:
        return Text(
            "Every bound output agrees with xlram to within {share} ({count:.0f} compared).",
            count=count,
            share=share,
        )
    return Text(
        "Bound outputs that differ from xlram by more than {share}: {differing:.0f} of "
        "{count:.0f}.",
        differing=differing,
        count=count,
        share=share,
    )


def row_address(comparison: Comparison, pair: Pair) -> str | None:
    return comparison.bound_model.results.address(pair.ref) if pair.ref else None


def rows_note(each: Compared) -> Phrase:
    if each.rows is None:
        return ""
    text = Text(
        "Rows compared: {rows:.0f} of xlram's {ours:.0f}.", rows=each.rows, ours=each.our_rows
    )
    if not each.departures:
        return text
    return Join([text, Text("Rows that differ: {count:.0f}.", count=each.rows_differing)])


def pattern(each: Compared) -> Phrase:
    """One ratio in every row points to a factor: a discount, a unit, an overhead."""
    pairs = each.departures
    if not pairs or any(pair.relative is None or not pair.theirs for pair in pairs):
        return ""
    ratio, *others = [pair.theirs / pair.ours for pair in pairs]
    if not 0 < abs(ratio) < math.inf or any(abs(other / ratio - 1) > 1e-9 for other in others):
        return ""
    power = math.log10(abs(ratio))
    if round(power) and abs(power - round(power)) < 1e-3:
        return Text(
            "The model has {ratio} times xlram's value: check the scale.", ratio=f"{ratio:.6g}"
        )
    if not others:
        return ""
    return Text(
        "In every row that differs, the model has xlram's value times {ratio}, or divided by "
        "{inverse}.",
        ratio=f"{ratio:.7g}",
        inverse=f"{1 / ratio:.7g}",
    )


def as_lines(comparison: Comparison) -> Iterator[Phrase]:
    """What matters most comes last, where a terminal leaves it in view."""
    for each in sorted(comparison.outputs, key=lambda each: bool(each.departures)):
        head = f"{each.name} ({each.place})" if each.place else each.name
        yield Join([DIFFERS if each.departures else AGREES, head], "  ")
        details = [rows_note(each)]
        if (pair := each.shown) and each.rows is not None:
            where = Join([str(pair.place), row_address(comparison, pair) or ""], ", ")
            if each.departures:
                details.append(Text("First departure: {where}", where=where))
            else:
                details.append(Text("Widest gap: {where}", where=where))
        details += [figures(pair), pair.reason, pattern(each)] if pair else []
        yield from (Join(["    ", detail], "") for detail in details if detail)
    if findings := comparison.bound_model.findings:
        yield ""
        yield from map(leveled, findings)
    yield from ("", verdict(comparison))


def figures(pair: Pair) -> Phrase:
    parts: list[Phrase] = [
        Text("model {theirs}, xlram {ours}", theirs=_shown(pair.theirs), ours=_shown(pair.ours))
    ]
    if pair.difference is not None:
        share = f" ({pair.relative * 100:+.3g}%)" if pair.relative else ""
        parts.append(Text("difference {amount}", amount=_number(pair.difference, 6) + share))
    return Join(parts, ", ")


def _shown(value: Any) -> Phrase:
    return NONE if value is None else _number(value, 10) if is_number(value) else quoted(value)


def _number(value: float, digits: int) -> str:
    return f"{value:,.0f}" if 10 ** (digits - 1) <= abs(value) < 1e18 else f"{value:,.{digits}g}"


def as_json(comparison: Comparison) -> dict[str, Any]:
    say = comparison.bound_model.results.wording.say
    owners = {id(finding): owner for owner, finding in comparison.bound_model.results.findings}
    return {
        "format": JSON_FORMAT,
        "tolerance": comparison.tolerance,
        "differences": len(comparison.differing),
        "outputs": [_output(comparison, each) for each in comparison.outputs],
        "findings": [
            vars(
                WordedFinding(
                    owners.get(id(each), "study"), each.code, each.level, say(each.message)
                )
            )
            for each in comparison.bound_model.findings
        ],
    }


def _output(comparison: Comparison, each: Compared) -> dict[str, Any]:
    pair, first = each.shown, None
    if pair and each.departures and each.rows is not None:
        first = {
            "row": None if pair.line is None else pair.line + 1,
            "column": pair.field.name,
            "name": row_address(comparison, pair),
            "sheet": pair.place and pair.place.sheet,
            "cell": pair.place and pair.place.cell,
        }
    message = Join([pair.reason if pair else "", pattern(each)])
    return {
        "name": each.name,
        "sheet": each.place and each.place.sheet,
        "cell": each.place and each.place.cell,
        "agrees": not each.departures,
        "model": pair and _plain(pair.theirs),
        "xlram": pair and _plain(pair.ours),
        "difference": pair and pair.difference,
        "relative": pair and pair.relative,
        "rows": each.rows,
        "rows_differing": None if each.rows is None else each.rows_differing,
        "first_departure": first,
        "message": comparison.bound_model.results.wording.say(message) or None,
    }


def _plain(value: Any) -> Any:
    return value.isoformat() if isinstance(value, date) else value
