"""Which analyses run, in what order, and how one's output becomes another's input."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter

from xlram.study.analysis import Analysis
from xlram.study.checking import out_of_range
from xlram.study.inputs import Inputs
from xlram.study.problems import Fault
from xlram.study.values import Values
from xlram.words import Phrase, Ref, Text


def plan(inputs: Inputs, filled: set[str]) -> list[Fault]:
    """Choose and order the analyses, given the names that the analyst filled in."""
    glossary = inputs.glossary
    asked = [
        analysis
        for analysis in glossary.analyses
        if any(each.default is None and each.name in filled for each in analysis.inputs)
    ]
    running = [
        analysis
        for analysis in glossary.analyses
        if analysis in asked or (analysis.automatic and any(map(analysis.draws_on, asked)))
    ]
    inputs.analyses = tuple(running)
    inputs.skipped = tuple(
        analysis
        for analysis in glossary.analyses
        if analysis not in running
        and any(each.name in inputs.given.entries for each in analysis.inputs)
    )
    faults = list(_unsound_links(inputs))
    needs = {analysis: prerequisites(inputs, analysis) for analysis in running}
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        return faults + list(_circular_links(inputs, error.args[1]))
    ordered: list[Analysis] = []
    while running:  # keeps the listed order wherever links allow it
        ordered.append(next(each for each in running if needs[each] <= set(ordered)))
        running.remove(ordered[-1])
    inputs.analyses = tuple(ordered)
    return faults


def by_importance(inputs: Inputs) -> list[Analysis]:
    """The analyses in the Summary's order, led by the study's own question.

    One that only follows from others gives way to a question that feeds all of them: a spares
    study stays one, though its annual cost also yields an overhaul interval.
    """
    glossary = inputs.glossary
    ordered = sorted(inputs.analyses, key=lambda each: glossary.summary_order.index(each.name))
    if ordered and ordered[0].automatic and (weighed := prerequisites(inputs, ordered[0])):
        for question in (each for each in ordered[1:] if each.name in glossary.questions):
            if all(question in prerequisites(inputs, each) for each in weighed):
                return [question, *(each for each in ordered if each is not question)]
    return ordered


def links_into(inputs: Inputs, analysis: Analysis) -> dict[Ref, str]:
    names = {each.name for each in (*analysis.inputs, *analysis.common)}
    return {ref: output for ref, output in inputs.links.items() if ref.name in names}


def prerequisites(inputs: Inputs, analysis: Analysis) -> set[Analysis]:
    linked = {inputs.glossary.owner[output] for output in links_into(inputs, analysis).values()}
    followed = {
        each for each in inputs.analyses if each is not analysis and analysis.draws_on(each)
    }
    return linked.intersection(inputs.analyses) | followed


def resolve(values: Values, links: dict[Ref, str]) -> list[Fault]:
    """Put each linked output in its input's place."""
    faults = []
    for ref, output in links.items():
        field, value = values.field(ref), values.at(Ref(output))
        if value is None:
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
            values.put(ref, round(value) if field.kind == "whole" else float(value))
            continue
        faults.append(_link_fault(ref, cause))
    if not faults:
        values.unavailable -= {ref.name for ref in links}
    return faults


def _unsound_links(inputs: Inputs) -> Iterator[Fault]:
    values = Values(inputs)
    for ref, output in inputs.links.items():
        source, target = values.field(Ref(output)), values.field(ref)
        symbols = {source.unit.symbol, target.unit.symbol} - {""}
        if inputs.glossary.owner[output] not in inputs.analyses:
            yield _link_fault(ref, Text("The analysis that gives this output has no inputs."))
        elif not source.numeric or len(symbols) > 1:
            yield _link_fault(ref, Text("The linked output is not a number in this input's unit."))


def _circular_links(inputs: Inputs, cycle: list[Analysis]) -> Iterator[Fault]:
    path = " > ".join(analysis.name for analysis in cycle)
    for analysis in cycle[1:]:
        for ref, output in links_into(inputs, analysis).items():
            if inputs.glossary.owner[output] in cycle:
                yield _link_fault(ref, Text("The links form a cycle: {path}.", path=path))


def _link_fault(ref: Ref, cause: Phrase) -> Fault:
    remedy = Text("Enter a number in place of the link, or link another output.")
    return Fault(ref.name, cause, remedy, row=ref.row, column=ref.column)
