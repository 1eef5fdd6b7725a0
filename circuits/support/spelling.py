"""How messages name options. They are written with flags, and Python's callers read them with keywords.

So a message says `--count-from 0` once, wherever it is raised. `PolarError` and `PolarWarning` turn that into
`count_from=0` when they are shown, unless a command is running.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager

#: Advice that names a command or a way of reading, and what it is in Python.
_PHRASES = {
    r"`run --trace FILE`": "`write_trace`",
    r"`tau --samples`": "`stopping_time` with samples",
    r"`info --json`": "`Code.leaves`",
    r"`sweep --output`": "`sweep`",
    r"`polar-automata plot (.+?) --output (.+?)`": r'`plot("\1", "\2")`',
    r"give it as (?=--frozen|--ranking)": "read it with ",
    r"--json prints": "`Point.as_dict` gives",
}
#: The flags whose keyword is not their own name with underscores.
_RENAMED = {
    "erase": "erased",
    "flip": "flipped",
    "frozen": "`read_frozen`",
    "ranking": "`read_ranking`",
    "json": "`Point.as_dict`",
}
#: The flags that take no value.
_SWITCHES = {"bit-errors", "bit-reversed", "keep-going", "negate", "plain-ids", "soft", "systematic"}
#: The words that are a flag's value, and not the next word of the sentence.
_WORDS = {"frozen", "utilized", "best-first", "worst-first", "natural", "paper", "rare"}

_commands_running = 0  # not a context variable, since a command's threads speak for it too


def learn_option(name: str, keyword: str, is_switch: bool) -> None:
    """Add an option of a layer above, such as a decoder's."""
    _RENAMED[name] = keyword
    if is_switch:
        _SWITCHES.add(name)


def learn_values(*words: str) -> None:
    """Add words that an option takes, such as a decoder's names."""
    _WORDS.update(words)


@contextmanager
def as_flags() -> Iterator[None]:
    """While a command runs, messages keep their flags."""
    global _commands_running
    _commands_running += 1
    try:
        yield
    finally:
        _commands_running -= 1


def for_caller(message: str) -> str:
    """The message with its options as the caller would write them.

    >>> for_caller("give --marks frozen or --count-from 0 or 1, and add --bit-reversed")
    'give marks="frozen" or count_from=0 or 1, and add bit_reversed=True'
    """
    if _commands_running or "--" not in message:
        return message
    for phrase, in_python in _PHRASES.items():
        message = re.sub(phrase, in_python, message)
    return re.sub(_flag_pattern(), _keyword, message)


def _flag_pattern() -> str:
    """A value in quotes is the user's, and so is a file's name such as `old --copy.txt`. Both are skipped."""
    words = "|".join(map(re.escape, sorted(_WORDS)))
    value = rf"(?:-?\d+(?:\.\d+)?|{words}|\S+\.csv)(?![\w-])"
    return (
        r"(?<!\w)'[^'\n]*'|(?<![^\s(`])--(?P<name>[a-z][a-z0-9-]*+)(?![\w/\\]|\.\w)"
        rf"(?: (?P<values>{value}(?: or {value})*))?"
    )


def _keyword(found: re.Match[str]) -> str:
    name, values = found["name"], found["values"]
    if name is None:
        return found[0]
    keyword = _RENAMED.get(name, name.replace("-", "_"))
    if name in _SWITCHES:
        keyword += "=True"
    if values is None:
        return keyword
    if not keyword.isidentifier():
        return f"{keyword} {values}"
    literals = (each if re.fullmatch(r"[-\d.]+", each) else f'"{each}"' for each in values.split(" or "))
    return f"{keyword}={' or '.join(literals)}"
