"""Codes of any length and of 5G, with each command, channel, decoder and mode; and `--against` with each.

The second table of "What goes together" in docs/commands.md says which options such a code refuses.
"""

import os
import random
import re
import shlex
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from automata import read_trace
from circuits import AWGN
from tests import test_combinations as plain
from tests.fixed.students import reversal, textbook
from tests.goes_together import DEFAULT
from tests.lengths.combined import COMMANDS, SHAPES, Case, cases, table, takes
from tests.support import HAMMING, cli, refusal
from tests.test_combinations import (
    CHANNELS,
    OPTIONS,
    _a_server_that_only_starts,  # noqa: F401
    finish,
    record_of,
)


def check_run(case, line):
    plain.check_run(case, line)
    assert record_of(case).block.sent_code == case.code


def check_draw(case, line):
    assert cli(line, "--step", "end", "--output", "run.graphml").status == 0
    activations = nx.read_graphml("run.graphml").nodes("activations")
    assert sum(each for _, each in activations) == sum(record_of(case).result.activations.values())


def samples(case):
    """A block of the case's channel, and one of a channel that is good enough for 5G."""
    better = {"erasures": {"erased": [1]}, "flips": {"flipped": []}, "Gaussian": {"channel": AWGN(esn0=5)}}
    return [finish(case.draw(seed=1, keep_going=True, **more)) for more in ({}, better[case.channel])]


def check_encode(case, line):
    law = {"channel": None, "erased": []}  # which suits every decoder
    results = [finish(case.draw(seed=seed, **law)).as_dict() for seed in range(2)]
    found = cli(line, *(each["message"] for each in results))
    assert found.out.split() == [each["codeword"] for each in results]


def check_decode(case, line):
    for result in samples(case):
        ran = result.as_dict()
        word = ",".join(map(str, ran["llr"])) if "--soft" in line else ran["received"]
        decoded = cli(line, word).out.strip()
        if result.block_error is None:
            assert decoded == ran["decoded"] == ran["message"]
        else:  # ? where paths tie, or where none passes the CRC
            assert re.fullmatch(decoded.replace("?", "."), ran["decoded"])


def check_verify(case, line):
    found, result = cli(line, "--json").json, finish(case.draw(seed=0, keep_going=True))
    assert found["ok"]
    assert found["activated_devices"] == 2 * result.activations["encoder"] == case.code.mother.devices


def check_info(case, line):
    found, ran = cli(line, "--json").json, finish(case.draw(seed=0, keep_going=True)).as_dict()
    assert found["devices"] == 2 * ran["activations"]["encoder"]
    assert all(found[key] == ran[key] for key in ("code", "length", "mother_length", "fit"))
    assert found.get("message_bits", found["bits"]) == len(ran["message"])


def check_export(case, line):
    assert cli(line, "--form", "code").out.strip() == str(case.code.mother)


def check_sweep(case, line):
    folder = Path("-".join(["failures", case.tree, case.channel, *case.options]))
    more = ["--workers", 1, "--max-errors", 300, "--save-failures", folder, "--json"]
    (point,) = cli(line, *more).json
    saved = [read_trace(path) for path in folder.iterdir()]
    assert saved
    assert all(block.sent_code == case.code for block in saved)
    assert finish(saved[0]).block_error is not None
    if not case.options and not case.column:  # the automata are slow on the longer codes
        failed = sum(finish(case.draw(seed=seed)).block_error is not None for seed in range(50))
        rate = point["block_error_rate"]
        assert abs(failed - 50 * rate) < 1 + 4 * (50 * rate * (1 - rate)) ** 0.5


def check_against(case, line):
    """Another decoder's ratios agree with the automata's, and a wrong value in them is found."""
    block = record_of(case).block
    code, fixed = block.code, block.scheme.fixed
    ratios = np.array(block.ratios, float)[reversal(code.length) if block.order == "paper" else slice(None)]
    frozen = [leaf in code.frozen for leaf in range(code.length)]
    rule = {"most": 2 ** (fixed.inner - 1) - 1} if fixed else {"exact": "--exact" in case}
    if fixed:
        ratios = np.rint(ratios * 2**fixed.fraction).clip(-fixed.most_channel, fixed.most_channel)
    with np.errstate(invalid="ignore"):  # its exact rule gives NaN for two shortened bits
        stages = textbook(ratios, frozen, **rule)
    for agrees in (True, False):
        np.savetxt("stages.txt", stages, "%.17g")
        assert cli(line, "--against", "stages.txt", "--json").json["agrees"] == agrees
        stages[1, -1] = -3 if stages[1, -1] > 0 else 3


CHECKS = plain.CHECKS | {name[6:]: check for name, check in globals().items() if name[:6] == "check_"}
del CHECKS["tau"]  # which takes no code


def obstacles(case, check):
    """The words of which a refusal must have one. There are none if the case works."""
    found = [each for each in (f"--{check}", *case.options) if not takes(each, case.column)]
    found += ["power of two"] * (not takes(check, case.column))
    if check == "against":
        found += ["erasure"] * (case.channel == "erasures")
        found += ["successive cancellation"] * (case.kind is not DEFAULT and case.options != ("--crc",))
    return [each.replace("--decoder", "decoder") for each in found]


def try_out(case, check):
    line = case.line(COMMANDS.get(check, check))
    try:
        if reasons := obstacles(case, check):
            more = "--against stages.txt" if check == "against" else plain.REQUIRED.get(check, "")
            sentence = refusal(line, *shlex.split(more))
            assert any(reason in sentence for reason in reasons), sentence
            assert not re.search(r"\. [A-Z]", sentence)
        else:
            CHECKS[check](case, line)
    except AssertionError as error:
        error.add_note(f"polar-automata {line}")
        raise


def chosen(check, is_thorough):
    """All the cases take minutes, so the settings take turns with the codes, and differently in each check.

    The quick suite has one case that works for each code, and each reason to refuse. Set
    POLAR_AUTOMATA_ALL_COMBINATIONS=1 to let the thorough suite have every case.
    """
    refused = {}
    for turn, shape in enumerate(SHAPES):
        every = cases(check, shape)
        working = [case for case in every if not obstacles(case, check)]
        refused |= {(case.column, *obstacles(case, check)): case for case in every if case not in working}
        random.Random(f"{check} {turn}").shuffle(working)
        if not is_thorough:
            yield from [case for case in working if not case.scheme.repeats][:1]
        elif os.environ.get("POLAR_AUTOMATA_ALL_COMBINATIONS") == "1":
            yield from every
        else:
            yield from working[-1:] if SHAPES[shape][1] else working[-4:]
    yield from [] if is_thorough else refused.values()


@pytest.mark.parametrize("is_thorough", [False, pytest.param(True, marks=pytest.mark.thorough)])
@pytest.mark.parametrize("check", CHECKS)
def test_each_combination_agrees_with_the_automata_or_is_refused(check, is_thorough):
    for case in chosen(check, is_thorough):
        try_out(case, check)


def test_the_table_names_only_what_is_tried():
    assert set(table()) <= {*OPTIONS, *CHECKS, "--against"}


@pytest.mark.parametrize("channel", CHANNELS.values())
def test_a_power_of_two_takes_the_ranking_of_5g_and_the_message_bits(channel):
    block = f"{channel} --crc 0x7 --seed 1 --json"
    ranked = cli(f"run --length 8 --message-bits 2 --ranking 5g {block}").json
    assert ranked == cli(f"run --code {HAMMING} {block}").json


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (f"run {SHAPES['uplink'][0]} --rnti 1", "rnti"),
        ("run --5g broadcast --rnti 1", "rnti"),
        (f"run {SHAPES['puncturing'][0]} --rnti 1", "rnti"),
        (f"run {SHAPES['uplink'][0]} --crc crc6", "crc11"),
        (f"run {SHAPES['uplink'][0]} --fit puncturing", "--fit"),
        (f"run {SHAPES['uplink'][0]} --ranking 5g", "--ranking"),
        ("run --length 6 --bits 3 --message-bits 3", "--message-bits"),
        ("run --against stages.txt", "explain"),
        *((f"tau {option}", option.split()[0]) for option in ("--fit shortening", "--5g uplink")),
    ],
)
def test_what_cannot_go_together_is_refused(options, cause):
    assert cause in refusal(options).lower()


def test_explain_lists_the_ratios_that_were_sent_on_a_channel_that_flips():
    case = Case("flips", (), "puncturing")
    assert len(cli(case.line("explain"), "--json").json["llr"]) == 6


def test_explain_points_to_decode_for_a_word_of_5g_with_the_wrong_sign():
    code = "--5g uplink --message-bits 20 --length 60"
    ratios = ",".join("+2" if bit == "1" else "-2" for bit in cli(f"encode {code} {'01' * 10}").out.strip())
    assert "`decode --soft` tries others" in " ".join(cli(f"explain {code} --llr={ratios}").out.split())
    assert "add --negate" in cli(f"decode {code} --soft", ratios).err
