"""The columns of a sweep's file are fixed: neither a new channel nor a new count changes them."""

import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from automata.batch import kinds
from automata.sweeps import pools, sweep
from automata.sweeps.results import latest, parse_rows
from automata.sweeps.rows import header
from circuits.support.storage import files
from tests.support import DATA, HAMMING, cli

WITH_A_NEW_CHANNEL = """
import sys
from dataclasses import dataclass
from circuits.channels import BSC, registry

@dataclass(frozen=True, init=False)
class Flips(BSC):
    kind = "flips"
    axes = (BSC.axes[0]._replace(key="flip", kind="flips", channel=lambda f: Flips(f), title="flip f"),)
    flip = property(lambda self: self.crossover)

registry.CHANNELS += (Flips,)
registry.AXES["flip"] = Flips.axes[0]

from automata.sweeps import plot, sweep
from circuits import Code

for old in sys.argv[1:]:
    plot(old, "old.svg")
options = dict(channels=[Flips(0.1), Flips(0.2)], max_errors=20, output="new.csv")
assert sweep(Code("2FU"), **options) == sweep(Code("2FU"), **options)
plot("new.csv", "new.svg")
"""


def rows_of(path):
    return parse_rows(files.read_all_lines(path), path)


def test_a_new_channel_needs_no_new_column():
    samples = [DATA / f"sweep-v{version}.csv" for version in (1, 2, 3)]
    subprocess.run([sys.executable, "-c", WITH_A_NEW_CHANNEL, *samples], check=True)
    assert Path("new.csv").read_text().startswith(header(3))
    assert all(text in Path("new.svg").read_text() for text in (">flip f<", "Shannon limit"))
    cli("plot new.csv --output unknown.svg")  # by a program that lacks the channel
    assert ">flip<" in Path("unknown.svg").read_text()


def test_the_sample_is_written_back_as_it_is():
    sample = DATA / "sweep-v3.csv"
    assert header(3) + "".join(row.line(3) for row in rows_of(sample)) == sample.read_text()


def test_passes_are_saved_and_resumed_in_the_general_column(monkeypatch):
    def in_two_passes(chunk):
        counted = kinds.count_chunk(chunk)
        return counted._replace(tally=replace(counted.tally, passes={2: chunk.blocks}))

    monkeypatch.setattr(pools, "count_chunk", in_two_passes)
    for errors in 10, 1000:
        (point,) = sweep(HAMMING, 0.5, method="direct", max_errors=errors, output="r.csv")
        assert latest(rows_of("r.csv"))[0].further_counts == {"passes2": point.blocks}
    assert [path.name for path in Path().iterdir()] == ["r.csv"]
