"""What only one decoder reports. Results and explanations hold it by name, and that decoder reads it."""

from collections.abc import Mapping
from dataclasses import fields
from typing import Any


class Detailed:
    """The base of a dataclass that has a field `details`."""

    details: Mapping[str, Any]

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Restore a pickle. Fields of an earlier release that no longer exist go into `details`."""
        names = {each.name for each in fields(self)}  # type: ignore[arg-type]
        vars(self)["details"] = {
            name: each for name, each in state.items() if name not in names and each not in (None, ())
        }
        vars(self).update({name: state[name] for name in names & state.keys()})
