"""The templates, built with openpyxl."""

from collections.abc import Callable

from xl_acoustics.workbooks import building, element, field_test, impact_survey, lining_test, quick_estimate, room_pair
from xl_acoustics.workbooks.kit.template import Inputs, Template

BUILDERS: dict[str, Callable[[Inputs], Template]] = {
    "room_pair": room_pair.build,
    "building": building.build,
    "quick_estimate": quick_estimate.build,
    "element": element.build,
    "lining_test": lining_test.build,
    "field_test": field_test.build,
    "impact_survey": impact_survey.build,
}
