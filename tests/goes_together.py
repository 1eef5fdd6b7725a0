"""The decoders' part of "What goes together" in docs/commands.md, as the registry gives it.

Run `python -m tests.goes_together` to write it into the manual.
"""

import re
from itertools import combinations

from automata.model.decoding.base import Use
from automata.model.decoding.keywords import keywords_in, scheme_of
from automata.model.decoding.registry import decoder_classes, knobs
from circuits import InputError
from tests.support import ROOT

MANUAL = ROOT / "docs" / "commands.md"
#: What the commands of each column do with a decoder, or None if they take none.
COLUMNS = (Use.DECODING, Use.COUNTING, Use.DECODING, Use.NAMING, Use.NAMING, None, None, None)
ENCODE = 3  # the column of the command that meets no channel

DEFAULT, *OTHERS = decoder_classes()
KNOBS = {f"--{knob.key}": knob for knob in knobs().values()}
NAMED = {f"--decoder {each.name}": each for each in OTHERS}


def keys_of(option):
    """The option with a typical value, as the keys of an address."""
    if option in NAMED:
        return {"decoder": NAMED[option].name}
    knob = KNOBS[option]
    return {knob.key: True if knob.type is bool else knob.type(knob.examples[0])}


def is_accepted(options):
    keys = {key: value for option in options for key, value in keys_of(option).items()}
    try:
        scheme_of(keys.get("decoder"), keywords_in(keys, str), use=Use.COUNTING)
    except InputError:
        return False
    return sum(option in NAMED for option in options) < 2


def companions(option):
    """The smallest sets of other options with which this one is accepted."""
    others, found = [each for each in (*NAMED, *KNOBS) if each != option], []
    for size in range(4):
        for chosen in combinations(others, size):
            if not any(set(each) <= set(chosen) for each in found) and is_accepted([option, *chosen]):
                found.append(chosen)
    return found


def _listed(options):
    *others, last = (f"`{each}`" for each in options)
    return f"{', '.join(others)} and {last}" if others else last


def _needs(option):
    """Each way in which it is accepted. What a named decoder needs in turn is left to that decoder's row."""
    ways = companions(option)
    if all(each and each[0] in NAMED for each in ways):
        return ["with " + " or ".join(f"`{each[0]}`" for each in ways)]
    return [each and "with " + " and ".join(f"`{one}`" for one in each) for each in ways]


def _row(option, use, channels):
    needs = _needs(option)

    def cell(column, level):
        where = "" if column == ENCODE else channels
        ways = (", ".join(filter(None, (where, each))) or "yes" for each in needs)
        return "" if level is None or level < use else " " + ", or ".join(ways)

    row = " |".join([f"| `{option}`", *(cell(*each) for each in enumerate(COLUMNS))])
    return row.rstrip(" |") + " |\n"  # Markdown fills a short row with empty cells


def _takes(kind):
    options = [option for option, knob in KNOBS.items() if knob in kind.knobs]
    return f"- `{kind.name}` takes {_listed(options) if options else 'none of them'}.\n"


def regenerated(manual):
    """The manual with fresh rows after that of `--order`, and a fresh list of what each decoder takes."""
    rows = [_row(option, Use.NAMING, "erasures" * bool(kind.on_noise)) for option, kind in NAMED.items()]
    rows += [_row(option, knob.use, "noise" * bool(knob.on_erasures)) for option, knob in KNOBS.items()]
    before, heading, section = manual.partition("## What goes together")
    for pattern, lines in (
        (r"(^\| `--order` .*\n)(?:\|.*\n)*?(?=\| `--systematic` )", rows),
        (r"(^Of the decoders' options, .*\n\n)(?:- .*\n)*", map(_takes, decoder_classes())),
    ):
        found = re.search(pattern, section, re.MULTILINE)
        section = section[: found.end(1)] + "".join(lines) + section[found.end() :]
    return before + heading + section


if __name__ == "__main__":
    MANUAL.write_text(regenerated(MANUAL.read_text("utf-8")), "utf-8")
