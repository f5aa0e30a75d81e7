"""Which analyses run, in what order, and how one's output becomes another's input."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from xlram.study.addresses import parse_address, same_key
from xlram.study.analysis import Analysis
from xlram.study.checking import out_of_range
from xlram.study.columns import row_count
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.study.study import Study
from xlram.words import Phrase, Ref, Text


def plan(study: Study, filled: set[str]) -> list[Problem]:
    """Choose and order the analyses, given the names that the analyst filled in."""
    glossary = study.glossary
    asked = [
        analysis
        for analysis in glossary.analyses
        if any(each.default is None and each.name in filled for each in analysis.inputs)
    ]
    offering = [each for each in asked if all(ref.name in filled for ref in each.offers_need)]
    running = [
        analysis
        for analysis in glossary.analyses
        if analysis in asked or (analysis.automatic and any(map(analysis.draws_on, offering)))
    ]
    study.analyses = study.by_importance = tuple(running)
    study.skipped = tuple(
        analysis
        for analysis in glossary.analyses
        if analysis not in running
        and any(each.name in study.entries.by_name for each in analysis.inputs)
    )
    problems = list(_unsound_links(study))
    needs = {analysis: prerequisites(study, analysis) for analysis in running}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return problems + list(_circular_links(study, error.args[1]))
    ordered: list[Analysis] = []
    while running:  # keeps the listed order wherever links allow it
        ordered.append(next(each for each in running if needs[each] <= set(ordered)))
        running.remove(ordered[-1])
    study.analyses = tuple(ordered)
    study.by_importance = tuple(_by_importance(study))
    return problems


def _by_importance(study: Study) -> list[Analysis]:
    """The analyses in the Summary's order, led by the study's own question.

    One that only follows from others gives way to a question that feeds all of them: a spares
    study stays one, though its annual cost also yields an overhaul interval.
    """
    glossary = study.glossary
    ordered = sorted(study.analyses, key=lambda each: glossary.summary_order.index(each.name))
    if ordered and ordered[0].automatic and (weighed := prerequisites(study, ordered[0])):
        for question in (each for each in ordered[1:] if each.name in glossary.questions):
            if all(question in prerequisites(study, each) for each in weighed):
                return [question, *(each for each in ordered if each is not question)]
    return ordered


def links_into(study: Study, analysis: Analysis) -> dict[Ref, str]:
    names = {each.name for each in (*analysis.inputs, *analysis.common)}
    return {ref: output for ref, output in study.links.items() if ref.name in names}


def prerequisites(study: Study, analysis: Analysis) -> set[Analysis]:
    linked = {study.glossary.source_of(output) for output in links_into(study, analysis).values()}
    followed = {each for each in study.analyses if each is not analysis and analysis.draws_on(each)}
    return linked.intersection(study.analyses) | followed


def linked_cells(results: Results, link: str) -> list[Ref]:
    """The scalar that a link names, or each cell of a table that it matches."""
    address = parse_address(link) if "[" in link else None
    if address is None:
        return [Ref(link)]
    return [
        Ref(address.name, row, address.column)
        for row in range(row_count(results[address.name]))
        if all(
            same_key(results.at(Ref(address.name, row, key)), typed) for key, typed in address.where
        )
    ]


def resolve(results: Results, links: dict[Ref, str]) -> list[Problem]:
    """Put each linked output in its input's place."""
    problems = []
    for ref, output in links.items():
        field, found = results.field(ref), linked_cells(results, output)
        value = results.at(found[0]) if found else None
        if len(found) != 1:
            cause = Text("The link matches {count:.0f} rows, and must match one.", count=len(found))
        elif value is None and field.takes_null_link and found[0].column is None:
            results.put(ref, None)
            continue
        elif value is None:
            cause = Text("The linked output has no value in this study.")
        elif out_of_range(field, ref, value):
            cause = Text(
                "The linked output is {value}, which is out of range ({allowed}).",
                value=field.quote(value),
                allowed=field.allowed,
            )
        elif field.kind == "whole" and value != round(value):
            cause = Text("The linked output is {value}, which is not a whole number.", value=value)
        else:
            results.put(ref, round(value) if field.kind == "whole" else float(value))
            continue
        problems.append(_link_problem(ref, cause))
    if not problems:
        results.unavailable -= {ref.name for ref in links}
    return problems


def _unsound_links(study: Study) -> Iterator[Problem]:
    results = Results(study)
    for ref, output in study.links.items():
        address = parse_address(output)
        assert address
        source, target = results.field(Ref(address.name, None, address.column)), results.field(ref)
        symbols = {source.unit.symbol, target.unit.symbol} - {""}
        if study.glossary.source_of(output) not in study.analyses:
            yield _link_problem(ref, Text("The analysis that gives this output has no inputs."))
        elif not source.numeric or len(symbols) > 1:
            yield _link_problem(
                ref, Text("The linked output is not a number in this input's unit.")
            )


def _circular_links(study: Study, cycle: list[Analysis]) -> Iterator[Problem]:
    path = " > ".join(analysis.name for analysis in cycle)
    for analysis in cycle[1:]:
        for ref, output in links_into(study, analysis).items():
            if study.glossary.source_of(output) in cycle:
                yield _link_problem(ref, Text("The links form a cycle: {path}.", path=path))


def _link_problem(ref: Ref, cause: Phrase) -> Problem:
    remedy = Text("Enter a number in place of the link, or link another output.")
    return Problem(ref.name, cause, remedy, row=ref.row, column=ref.column)
