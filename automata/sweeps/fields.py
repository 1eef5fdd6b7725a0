"""Where a plot puts channels that a file gives as a class and its fields."""

import re
from collections.abc import Sequence

from automata.sweeps.axes import BY_NAME, field_axis
from automata.sweeps.naming import Place, text_id
from circuits.channels import AXES, Axis


def axis_of(family: str, places: Sequence[Place]) -> Axis:
    """The numeric field with the most values, among the channels of the class whose id is `family`.

    Channels that differ in other fields too are on different curves. If that leaves no two on one curve,
    no field is an axis for them.
    """
    numbers = [dict(place.numbers) for place in places]
    shared = [name for name in numbers[0] if all(name in each for each in numbers)]
    spread = {name: len({each[name] for each in numbers}) for name in shared}
    channels = len({place.text for place in places})
    if channels == 1:
        fitting = shared if len(shared) == 1 else []
    else:
        fitting = [name for name in shared if len({without(p.text, name) for p in places}) < channels]
    if not fitting:
        return BY_NAME
    name = max(fitting, key=spread.__getitem__)
    return AXES[name] if name in AXES and text_id(AXES[name].kind) == family else field_axis(name)


def without(text: str, field: str) -> str:
    """A class and its fields, but for one.

    >>> without("Bursts(erasure=0.1, length=4)", "erasure"), without("Laplace(scale=0.5)", "scale")
    ('Bursts(length=4)', 'Laplace')
    """
    value = rf"{re.escape(field)}=(?:[^,()]|,(?! )|\([^()]*\))*"
    return re.sub(rf"(?<=\(){value}(?:, )?|, {value}", "", text, count=1).removesuffix("()")
