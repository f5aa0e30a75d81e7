"""The templates. Each module here, other than `template`, defines one `TEMPLATE`."""

from importlib import import_module
from pkgutil import iter_modules

from xlram.study.problems import Problem, Refusal
from xlram.templates.template import Template
from xlram.words import Text

_MODULES = [import_module(f"{__name__}.{found.name}") for found in iter_modules(__path__)]
TEMPLATES: dict[str, Template] = {
    module.TEMPLATE.name: module.TEMPLATE for module in _MODULES if hasattr(module, "TEMPLATE")
}


def template_called(name: str) -> Template:
    chosen = TEMPLATES.get(name.lower().replace("_", "-").removesuffix(".xlsx"))
    if chosen is None:
        remedy = Text("Choose one of: {choices}.", choices=list(TEMPLATES))
        raise Refusal(Problem(name, Text("There is no such template."), remedy))
    return chosen
