"""The cases of tests/test_combinations_of_lengths.py, and the manual's table of what they refuse."""

import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

from automata import Block
from circuits import FittedCode
from tests import test_combinations as plain
from tests.goes_together import MANUAL
from tests.test_combinations import (
    CHANNELS,
    DECODERS,
    LAWS,
    MODES,
    OPTIONS,
    finish,
)

COMMANDS = {"against": "explain"}  # for a check that is named after an option
RANKING_5G = [7, 6, 5, 3, 4, 2, 1, 0]  # from Table 5.3.1.2-1 of TS 38.212

#: What is typed for each code, its column of the table, and its arguments in Python.
SHAPES = {
    "puncturing": ("--length 6 --bits 3 --fit puncturing", 0, {"length": 6, "fit": "puncturing"}),
    "shortening": ("--length 7 --message-bits 3 --fit shortening", 0, {"length": 7, "fit": "shortening"}),
    "repetition": ("--length 10 --bits 3 --fit repetition", 0, {"length": 10, "fit": "repetition"}),
    "ranking": ("--length 7 --bits 3 --ranking 5g", 0, {"length": 7, "ranking": RANKING_5G}),
    "uplink": ("--5g uplink --message-bits 20 --length 32", 1, {"message_bits": 20, "length": 32}),
    "downlink": (
        "--5g downlink --message-bits 12 --length 48 --rnti 0x4601",
        1,
        {"message_bits": 12, "length": 48, "rnti": 0x4601},
    ),
    "parity": ("--5g uplink --message-bits 12 --length 30", 2, {"message_bits": 12, "length": 30}),
}


@cache
def table():
    """For each option or command that some kind of code refuses, whether each kind takes it."""
    section = MANUAL.read_text("utf-8").split("## What goes together")[1]
    _, _, *rows = re.findall(r"(?:^\|.*\n)+", section, re.MULTILINE)[1].splitlines()
    return {
        name: [cell.strip() == "yes" for cell in row.split("|")[2:-1]]
        for row in rows
        for name in re.findall("`(.*?)`", row.split("|")[1])
    }


def takes(name, column):
    return name not in table() or table()[name][column]


@cache
def code_of(shape, channel, has_crc):
    typed, column, arguments = SHAPES[shape]
    if column:
        return FittedCode.for_5g(typed.split()[1], **arguments)
    bits = 3 + 2 * (has_crc and "--message-bits" in typed)
    return FittedCode.classical(bits=bits, channel=next(iter(LAWS[channel].values())), **arguments)


@dataclass(frozen=True)
class Case(plain.Case):
    """Its `tree` is the name of a shape."""

    @property
    def column(self):
        return SHAPES[self.tree][1]

    @property
    def code(self):
        code = code_of(self.tree, self.channel, "--crc" in self)
        return code.prune() if "--prune" in self else code

    def meanings(self):
        """As `OPTIONS`, at this code's length and with its CRC."""
        length = self.code.length
        ratios = (plain.RATIOS * length)[:length]
        found = OPTIONS | {
            "--erase": ("1,2,4", {"erased": [1, 2, 4]}),
            "--flip": ("1,5", {"flipped": [1, 5]}),
            "--llr": (",".join(map(str, ratios)), {"llr": ratios}),
        }
        if "--received" in self:
            word = finish(Block.draw(self.code, seed=0, erased=[1, 2, 4])).as_dict()["received"]
            found["--received"] = (word, {"received": word})
        return found | ({"--crc": (self.crc, {})} if self.column else {})

    @property
    def crc(self):
        return {"uplink": "crc11", "downlink": "crc24c", "parity": "crc6"}[self.tree]

    @property
    def scheme(self):
        scheme = super().scheme
        return replace(scheme, crc=self.crc) if self.column and "--crc" in self else scheme

    def line(self, command):
        line = replace(self, options=()).plain_line(command)
        line = re.sub(r"--seed \d+", "" if "--received" in self else f"--seed {self.seed}", line)
        meanings = self.meanings()
        return " ".join([line, *(f"{option} {meanings[option][0]}" for option in self.options)])

    def plain_line(self, command):
        return super().line(command).replace(f"--code {self.tree}", SHAPES[self.tree][0])

    def draw(self, **more):
        meanings = self.meanings()
        meant = {key: value for option in self.options for key, value in meanings[option][1].items()}
        return Block.draw(self.code, decoder=self.scheme, **LAWS[self.channel] | meant | more)


@cache
def settings(command):
    """Each decoder on each channel, and each mode with the first decoder and some channel that suit it."""
    found = [plain.Case(channel, decoder) for decoder, channel in product(DECODERS, CHANNELS)]
    found = [each for each in found if each.works(command)]
    for turn, mode in enumerate(MODES):
        suited = [each.plus(mode) for each in found if not set(each.options) & set(MODES)]
        suited = [each for each in suited if each.works(command)]
        suited = [each for each in suited if each.options == suited[0].options]
        found += suited and [suited[turn % len(suited)]]
    return found


def cases(command, shape):
    return [Case(each.channel, each.options, shape) for each in settings(COMMANDS.get(command, command))]
