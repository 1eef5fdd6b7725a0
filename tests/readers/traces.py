"""The reader of traces."""

import json
from functools import partial
from pathlib import Path

from automata import Block, read_trace, write_trace
from circuits import AWGN, BSC, Code
from circuits.channels.own import Recorded
from tests.readers.law import Sample

MODES = [
    {},
    {"decoder": "ml"},
    {"channel": BSC(0.1)},
    {"channel": Recorded("Laplace(scale=0.7)"), "llr": [1.5, -2, 0, 3, 1, -0.25, 4, 2]},
    {"channel": Recorded("Dropouts(chance=0.3)", erases=True), "erased": [1, 4]},
    {"channel": AWGN(esn0=1), "list_size": 2, "crc": "0x3"},
]


def a_trace(change, chance, cause=""):
    code = Code.classical(8, chance.randint(2, 6))
    block = Block.draw(code, seed=chance.randrange(1000), keep_going=True, **chance.choice(MODES))
    write_trace(block, "written.jsonl")
    lines = change(Path("written.jsonl").read_text().splitlines(), chance)
    return Sample("\n".join(lines) + "\n", block, read_trace, "run.jsonl", cause)


def dumped(**style):
    return lambda lines, _: [json.dumps(json.loads(line), **style) for line in lines]


def with_another_code(lines, chance):
    return [lines[0].replace("U", "F", 1), *lines[1:]]


def with_a_line_lost(lines, chance):
    del lines[chance.randrange(len(lines))]
    return lines


FORMS = {
    "as written": partial(a_trace, lambda lines, _: lines),
    "compact, as from jq": partial(a_trace, dumped(separators=(",", ":"))),
    "sorted keys": partial(a_trace, dumped(sort_keys=True)),
    "under a title": partial(a_trace, lambda lines, _: ["My run", "# of 3 May", *lines]),
    "in a fence": partial(a_trace, lambda lines, _: ["```json", *lines, "```"]),
    "cut short": partial(a_trace, lambda lines, chance: lines[: chance.randrange(1, len(lines))]),
}

ODD_FORMS = {
    "indented": partial(a_trace, dumped(indent=2), cause="spread over lines"),
    "one array": partial(a_trace, lambda lines, _: [f"[{', '.join(lines)}]"], cause="not a trace|JSON"),
    "two runs": partial(a_trace, lambda lines, _: lines * 2, cause="after the end"),
    "a line lost": partial(a_trace, with_a_line_lost, cause="first line"),
    "another code": partial(a_trace, with_another_code, cause="line"),
}
