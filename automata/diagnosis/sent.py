"""The findings for a code of any length, in the numbers of the E bits that are sent."""

from __future__ import annotations

from automata.diagnosis.findings import Findings


def of_mother(why: Findings) -> Findings:
    """The same findings in the numbers of the mother's N channels, as the graph has them.

    Their `cause` and `stopping_set` include punctured channels. For a plain code they are `why` itself.
    """
    found: Findings = why.details.get("_of_mother", why)
    return found
