"""The commands that only call one function and print its answer."""

import re
from pathlib import Path

import pytest

from circuits import Circuit, Code
from tests.support import HAMMING, cli, refusal


def test_info():
    found = cli("info --json").json
    keys = "code", "length", "bits", "rate", "expected_tau", "devices", "union_bound"
    assert [found[key] for key in keys] == ["22F2FF22FFU", 8, 2, 0.25, 2.5, 20, 0.125]
    assert re.search(r"E\[τ\] +5/2 = 2.5.*W♯♯ +0.0625 +utilized", cli("info").out, re.DOTALL)
    assert "too large to show" in cli("info --depth 12").out


def test_info_marks_special_subtrees_and_counts_their_devices():
    out = cli("info --length 8 --bits 4").out
    assert re.search(r"single parity check +1 +8\n", out)
    assert re.search(r"W♭ .*repetition of length 4", out)


def test_a_code_is_designed_for_one_channel_and_judged_on_another():
    found = cli("info --length 64 --bits 20 --design-erasure 0.05 --erasure 0.6 --json").json
    code = Code.classical(64, 20, 0.05)
    assert (found["code"], found["union_bound"]) == (str(code), code.union_bound(0.6))
    assert code != Code.classical(64, 20, 0.6)


def test_prune_warns_only_where_the_length_falls():
    assert cli("export --form code --length 8 --bits 4 --prune")[1:] == ("22F2FU22FUU\n", "")
    assert "N falls from 4 to 2" in cli("info --code 22FF2UU --prune").err


def test_verify():
    found = cli("verify --json").json
    assert [found[key] for key in ("graph_devices", "activated_devices", "n_expected_tau", "ok")] == [
        20
    ] * 3 + [True]
    assert "16.7% of the full tree's 24 devices" in cli("verify").out


def test_verify_exits_1_on_a_damaged_circuit(monkeypatch):
    def damaged(code):
        circuit = Circuit(code)
        circuit.graph.remove_node("encoder:W:0")
        return circuit

    monkeypatch.setattr("automata.cli.commands.verify.Circuit", damaged)
    status, out, _ = cli("verify")
    assert status == 1
    assert "FAILED" in out


def test_explain():
    found = cli(f"explain --code {HAMMING} --message 1011 --erase 1,2,4,6 --json").json
    assert found["block_error"] == {"leaf": "-++", "copy": 0, "bit": 0}
    assert (found["cause"], len(found["repair"]), found["recoverable"]) == ([1, 2, 4, 6], 1, True)
    assert "did not fail" in cli("explain --erase none").out


def test_explain_a_failure_of_one_block_in_4e16():
    status, out, _ = cli("explain --length 1024 --bits 512 --erasure 0.1 --until-error --seed 1")
    assert status == 0
    assert "none to spare" in " ".join(out.split())


def test_until_error_says_when_no_failure_is_possible():
    status, _, err = cli("explain --until-error --erasure 0")
    assert status == 0
    assert "no failure is possible" in err


def test_step_follows_a_script_past_a_mistake_to_the_end_of_input():
    status, out, err = cli("step --message 10 --erase 4-7", typed="next 3\nfly\ncontinue error\n")
    assert status == 0
    assert "step 3/" in out
    assert "raises BlockError" in out
    assert err == "error: there is no command 'fly'; `help` lists them\n"
    assert "step 1/" not in cli("step", typed="quit\nnext\n").out


def test_tau():
    exact = cli("tau --depth 10 --erasure golden --json").json
    assert (exact["expected_tau"], exact["exact"], exact["standard_error"]) == (7.90625, True, 0)
    assert exact["rate"] == Code.grow("golden", 10).rate
    sampled = cli("tau --depth 10 --erasure golden --samples 5000 --seed 1 --json").json
    assert not sampled["exact"]
    assert abs(sampled["expected_tau"] - 7.90625) < 4 * sampled["standard_error"] < 0.2
    assert "5/2 = 2.5" in cli("tau").out
    assert "±" in cli("tau --depth 1000 --samples 1000").out
    assert "--seed is for --samples" in refusal("tau --seed 1")


@pytest.mark.parametrize(
    ("writing", "reading"),
    [
        ("--form code", "--code-file out"),
        ("--form frozen", "--length 64 --frozen out"),
        ("--form utilized --write-count-from 1", "--length 64 --frozen out --marks utilized"),
        ("--form frozen-mask --write-bit-reversed", "--length 64 --frozen out --marks frozen --bit-reversed"),
        ("--form aff3ct", "--length 64 --bits 30 --ranking out"),
        ("--form sionna", "--length 64 --bits 30 --ranking out"),
        ("--form worst-first", "--length 64 --bits 30 --ranking out --ranking-order worst-first"),
    ],
)
def test_what_export_writes_opens_again(writing, reading):
    assert cli(f"export --length 64 --bits 30 --erasure 0.2 --output out {writing}") == (0, "", "")
    outcome = cli(f"info --json {reading}")
    assert (outcome.json["code"], outcome.err) == (str(Code.classical(64, 30, 0.2)), "")


@pytest.mark.parametrize("mask", ["11101000", "00010111"])
def test_both_masks_give_the_8_4_code(mask):
    Path("mask.txt").write_text(mask)
    outcome = cli("info --length 8 --frozen mask.txt --json")
    assert outcome.json["code"] == str(HAMMING)
    assert "--marks" in outcome.err
