"""Sets of test vectors, and the decoder in examples/verilog that runs them."""

import re
import shlex
import subprocess
from pathlib import Path

import pytest

from automata import batch
from circuits import InputError
from circuits.formats.words.vectors import NAMES
from tests.support import DATA, ROOT, cli, refusal, tool

SAMPLE = DATA / "vectors-v1"
CODE = "--length 16 --bits 8 --ebn0 1 --fixed 5,5,1 --order natural"
EXPORT = "export --form vectors"


def entries(path):
    return [line for line in Path(path).read_text().splitlines() if not line.startswith("//")]


def stated(path, verb):
    """The command that a file's comment gives."""
    return re.search(f"// {verb} by: polar-automata (.*)", Path(path).read_text())[1]


def test_the_command_in_the_sample_writes_it_again_and_decode_reads_it():
    assert cli(stated(SAMPLE / "sent.mem", "Written")).status == 0
    assert all(Path(name).read_text() == (SAMPLE / name).read_text() for name in NAMES)
    assert cli(stated("channel.mem", "Read")) == (0, "\n".join(entries("decoded.mem")) + "\n", "")
    assert entries("decoded.mem") != entries("sent.mem")
    assert entries("frozen.mem") == cli("export --length 16 --bits 8 --ebn0 1 --form frozen-mask").out.split()
    assert "give the --fixed" in refusal("decode --soft --length 16 --bits 8 --input channel.mem")


@pytest.mark.parametrize(
    "options",
    [
        "--length 32 --bits 16 --esn0 -1 --fixed 4,3,0 --systematic",
        "--length 32 --bits 16 --ebn0 3 --fixed 12,10,4 --list 2 --crc crc6",
        "--length 40 --bits 12 --ebn0 1 --fixed 6,4,1 --order natural",
    ],
)
def test_the_automata_decide_the_expected_bits_and_most_are_those_sent(options):
    assert cli(f"{EXPORT} {options} --blocks 40 --seed 2 --output .").status == 0
    decoded, sent = entries("decoded.mem"), entries("sent.mem")
    assert cli(stated("channel.mem", "Read")).out.replace("?", "x").split() == decoded
    wrong = [block for block in range(40) if decoded[block] != sent[block]]
    assert 0 < len(wrong) < 20 and len(set(sent)) > 30
    block = next(each for each in [*wrong, 0] if "x" not in decoded[each])
    Path("one.hex").write_text(entries("channel.mem")[block])
    assert cli(f"run {options} --llr one.hex --keep-going --json").json["decoded"] == decoded[block]


def test_a_larger_set_begins_with_the_smaller(monkeypatch):
    cli(f"{EXPORT} {CODE} --seed 5 --blocks 3 --output small")
    monkeypatch.setattr("automata.cli.words.vectors._VALUES_AT_ONCE", 32)
    cli(f"{EXPORT} {CODE} --seed 5 --blocks 7 --output large")
    for name in ("channel.mem", "sent.mem"):
        assert entries(f"large/{name}")[:3] == entries(f"small/{name}")
        assert len(entries(f"large/{name}")) == 7


@pytest.mark.parametrize(
    ("line", "says"),
    [
        (f"{EXPORT} --fixed 6,5,1 --output v", "need a noisy channel"),
        (f"{EXPORT} --esn0 1 --output v", "give --fixed"),
        (f"{EXPORT} {CODE}", "--output DIR"),
        (f"{EXPORT} {CODE} --output -", "the name of a folder"),
        (f"{EXPORT} {CODE} --output v --blocks 0", "--blocks"),
        (f"{EXPORT} {CODE} --output v --blocks 3000000", "2,097,152 blocks"),
        (f"{EXPORT} {CODE} --output v --write-bit-reversed", "--order"),
        (f"{EXPORT} --5g broadcast --esn0 1 --fixed 6,5,1 --systematic --output v/w", "not systematic"),
        ("export --fixed 6,5,1", "--fixed is only for --form vectors"),
        ("export --seed 0", "--seed is only for --form vectors"),
    ],
)
def test_a_refusal_leaves_nothing_behind(line, says):
    assert says in refusal(line)
    assert not list(Path().iterdir())


def test_a_failure_leaves_the_old_set_as_it_was(monkeypatch):
    def fail(*_, **__):
        raise InputError("stopped")

    cli(f"{EXPORT} {CODE} --seed 1 --output .")
    before = {path: path.read_bytes() for path in Path().iterdir()}
    assert "is the file of --frozen" in refusal(
        f"{EXPORT} --length 16 --frozen frozen.mem --esn0 1 --fixed 6,5,1 --output ."
    )
    monkeypatch.setattr(batch, "decode", fail)
    assert "stopped" in refusal(f"{EXPORT} {CODE} --seed 2 --output .")
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def simulate(*arguments, **parameters):
    sizes = {"LOG_N": 4, "K": 8, "QI": 5, "QC": 5, "BLOCKS": 40} | parameters
    settings = [f"-Pbench.{name}={value}" for name, value in sizes.items()]
    sources = sorted((ROOT / "examples" / "verilog").glob("*.v"))
    subprocess.run([tool("iverilog"), *settings, "-o", "bench", *sources], check=True)
    return subprocess.run([tool("vvp"), "bench", *arguments], capture_output=True, text=True)


@pytest.mark.parametrize(("inner", "channel"), [(5, 5), (3, 3), (12, 7)])
def test_the_verilog_decoder_passes(inner, channel):
    code = CODE.replace("5,5,1", f"{inner},{channel},1")
    cli(f"{EXPORT} {code} --blocks 40 --seed 1 --output .")
    done = simulate("+block=7", QI=inner, QC=channel)
    assert done.returncode == 0 and "PASS: all 40 blocks" in done.stdout
    assert cli(f"explain {code} --llr block.mem --against stages.mem --json").json["agrees"]


def test_the_bench_fails_without_its_vectors():
    done = simulate()
    assert done.returncode and "vectors are missing" in done.stdout


@pytest.mark.parametrize(
    ("stage", "index", "device"),
    [(1, 11, "decoder:W:6"), (2, 13, "decoder:W+:2"), (4, 7, "decoder:W-++:0")],
)
def test_a_planted_fault_is_found_in_its_device(stage, index, device):
    """A node's devices are numbered in the paper's order, which is the bit reversal of the Verilog's."""
    cli(f"{EXPORT} {CODE} --blocks 40 --seed 1 --output .")
    done = simulate(FAULT_STAGE=stage, FAULT_INDEX=index)
    assert done.returncode and "FAIL" in done.stdout
    found = cli(f"explain {CODE} --llr block.mem --against stages.mem --json").json["first_difference"]
    assert (found["automaton"], found["rule"]) == (device, "g")
    assert found["place"] == f"value {16 * stage + index}"


@pytest.mark.thorough
def test_the_commands_in_the_benchs_comment():
    folder = ROOT / "examples" / "verilog"
    for source in folder.glob("*.v"):
        Path(source.name).write_text(source.read_text())
    setting, *lines = re.findall(r"^//   (.*)", Path("bench.v").read_text(), re.MULTILINE)
    told = ""
    for line in " && ".join(lines).replace("$code", setting.split('"')[1]).split(" && "):
        program, _, rest = line.partition(" ")
        if program == "polar-automata":
            told += cli(rest).out
        else:
            told += subprocess.run([tool(program), *shlex.split(rest)], capture_output=True, text=True).stdout
    assert re.search("PASS.*FAIL.*goes wrong is decoder 5 of W♭♯\\.", told, re.DOTALL)
