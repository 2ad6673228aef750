"""Every template has the same five modules, which meet only through defined names."""

from importlib import import_module

from xl_acoustics.workbooks.kit.about import about_page
from xl_acoustics.workbooks.kit.damage import count_formulas
from xl_acoustics.workbooks.kit.draft import Inputs
from xl_acoustics.workbooks.kit.template import Template

TEMPLATES = (
    "room_pair",
    "building",
    "quick_estimate",
    "element",
    "lining_test",
    "field_test",
    "impact_survey",
    "facade",
)


def example_of(name: str) -> Inputs:
    """Return the inputs of a template's example."""
    return import_module(f"xl_acoustics.workbooks.{name}.example").EXAMPLE


def input_pages(name: str, values: Inputs) -> Template:
    """Lay out only the sheets of inputs, with these values in place of the example's."""
    template = Template(name, values, example_of(name))
    import_module(f"xl_acoustics.workbooks.{name}.inputs").lay_out(template)
    return template


def input_names(name: str) -> list[str]:
    """Return the defined names of a template's inputs."""
    return list(input_pages(name, {}).inputs)


def build(name: str, values: Inputs) -> Template:
    """Lay out a whole template, with these values in place of the example's."""
    template = Template(name, values, example_of(name))
    modules = [
        import_module(f"xl_acoustics.workbooks.{name}.{part}") for part in ("inputs", "workings", "checks", "summary")
    ]
    for module in modules:
        module.lay_out(template)
    template.explain_errors()
    count_formulas(template)
    about_page(template, modules[-1].METHOD)
    template.order_sheets()
    return template
