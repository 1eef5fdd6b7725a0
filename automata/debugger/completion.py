"""What Tab offers at the debugger's prompt."""

from automata.debugger.breakpoints import parse_automaton
from automata.debugger.session import Session
from circuits.support.errors import InputError
from circuits.support.text.names import KINDS


def completions(session: Session, line: str) -> list[str]:
    """The ways to go on with the last word of a line. A whole word ends in a space.

    An automaton's name is offered up to its next colon, since a large circuit has thousands.
    """
    *before, word = [*line.split(), ""] if line[-1:] in ("", " ") else line.split()
    try:
        words = _arguments(session, before, word) if before else list(session.commands)
    except InputError:
        return []
    fitting = (each for each in words if each.lower().startswith(word.lower()))
    return sorted({each if each.endswith(":") else f"{each} " for each in fitting})


def _arguments(session: Session, before: list[str], word: str) -> list[str]:
    command, record = session.command(before[0]), session.record
    if command in ("next", "back"):
        return ["ticks"] if len(before) < 3 else []
    if len(before) > 1:
        return list(record.ports(parse_automaton(record, " ".join(before[1:])))) if command == "why" else []
    if command == "path":
        return ["sent", "best"]
    if command == "goto":
        return ["start", "end"]
    if command not in ("show", "why", "break", "continue"):
        return []
    if ":" in word:
        return [name[: name.find(":", len(word)) + 1] or name for name in record.circuit.graph]
    kinds = [f"{kind}:" for kind in KINDS]
    if command in ("show", "why"):
        return kinds
    vertices = [f"W{vertex.path}" for vertex in record.block.code.vertices()] if word else ["W"]
    return [*kinds, *vertices, "error", "?", *["pass"] * (record.result.passes > 1)]
