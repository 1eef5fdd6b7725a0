"""`--cheapest` and `--processors` as ways to choose a code, on the command line and in an address."""

import pytest

from automata.choosing import goals
from automata.player.address import Address, read_fields
from automata.player.edits import edit
from automata.player.serving.budget import OverBudgetError, lane_of
from automata.player.serving.routes import Question
from circuits import AWGN, Code, InputError
from tests.automata.player.asking import ANSWERS
from tests.support import EXAMPLE, HAMMING, cli, refusal

GOAL = "--length 32 --bits 16 --erasure 0.2 --target 0.05 --cheapest"


def chosen(options):
    status, out, err = cli(f"export --form code {options}")
    assert status == 0, err
    return Code(out)


@pytest.fixture
def no_search(monkeypatch):
    monkeypatch.setattr(goals, "_search", lambda _: pytest.fail("the search began"))


def test_bits_or_a_rate_with_a_target():
    assert chosen(GOAL).devices == 92
    assert chosen(GOAL.replace("--bits 16", "--rate 1/2")) == chosen(GOAL)
    assert chosen("--length 64 --bits 32 --erasure 0.2 --target 1% --cheapest").devices == 244


@pytest.mark.parametrize("channel", ["--erasure 0.4", "--crossover 0.05", "--esn0 0"])
@pytest.mark.parametrize(
    "way",
    [
        "",
        "--depth 5",
        "--depth 5 --prune",
        f"--code {HAMMING}",
        "--length 16 --bits 12",
        "--length 16 --bits 0",
    ],
)
def test_any_code_is_matched_at_no_greater_cost(way, channel):
    old, new = (cli(f"info {way} {channel} {more} --json").json for more in ("", "--cheapest"))
    blocks = old["length"] // new["length"]
    assert blocks * new["bits"] >= old["bits"]
    assert blocks * new["union_bound"] <= old["union_bound"] * (1 + 1e-9)
    assert blocks * new["devices"] <= old["devices"]


@pytest.mark.parametrize(
    "way", ["", "--depth 3 --epsilon 0.5", f"--code {EXAMPLE}", "--length 8 --frozen 0,1,2,3,4,5"]
)
def test_a_target_replaces_the_bound_of_a_code(way):
    found = chosen(f"{way} --cheapest --target 0.5")
    assert found.devices * 8 // found.length == 12


def test_a_target_alone_still_chooses_k():
    sized = "--length 32 --erasure 0.2 --target 0.05"
    assert chosen(f"{sized} --cheapest") == chosen(f"{sized} --cheapest --bits {chosen(sized).bits}")


def test_a_shallower_tree_is_said_so():
    status, out, err = cli("export --form code --length 16 --bits 8 --erasure 0.1 --target 0.1 --cheapest")
    assert (status, out, err.count("\n")) == (0, "2FU\n", 1)
    assert "N falls from 16 to 2; a block of 16 channels is 8 of these" in err
    assert cli(f"export {GOAL}").err == ""


def test_eb_n0_is_for_the_bits_before_the_crc():
    found = cli("info --length 32 --bits 16 --crc 0x7 --ebn0 5 --target 0.05 --cheapest --json").json
    channel = AWGN(ebn0=5).at_rate((16 - found["bits"] + found["message_bits"]) / 32)
    assert Code(found["code"]) == Code.cheapest(32, 16, channel=channel, target=0.05)


def test_a_bound_that_the_crcs_of_shorter_blocks_raise_is_said_so():
    said = []
    goal = goals.Goal(16, 8, AWGN(esn0=4), "10%", None)
    goal.doubt(Code("2FU"), goal.channel, said.append)
    assert said == []
    goal.doubt(Code("2FU"), AWGN(esn0=0), said.append)
    assert "for 16 channels from 0.05264 to 1.083" in said[0]  # 8·exp(−2·Es/N0)


def test_a_sweep_searches_at_each_point_unless_a_design_is_given():
    line = (
        "sweep --length 32 --bits 16 --target 0.05 --cheapest --erasure 0.15,0.2 --workers 1 --seed 1 --json"
    )
    each = [chosen(GOAL.replace("0.2", str(z))) for z in (0.15, 0.2)]
    assert each[0] != each[1]
    for more, codes in (("", each), ("--design 0.2", each[1:] * 2)):
        points = cli(f"{line} {more}").json
        assert [point["union_bound"] for point in points] == pytest.approx(
            [code.union_bound(z) for code, z in zip(codes, (0.15, 0.2), strict=True)]
        )
        assert all(point["block_error_rate"] < 0.05 for point in points)


def test_verify_searches_at_each_depth():
    rows = cli("verify --depth 1:5 --cheapest --json").json
    assert [Code(row["code"]) for row in rows] == [chosen(f"--depth {n} --cheapest") for n in range(1, 6)]
    assert all(row["ok"] for row in rows)


def test_processors_change_what_is_minimized():
    line = "info --length 64 --bits 32 --erasure 0.2 --target 0.01 --cheapest --processors 4 --json"
    assert cli(line).json["cycles"] == 72


@pytest.mark.usefixtures("no_search")
@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("run --processors 2", "--processors changes nothing here without --cheapest"),
        ("run --cheapest --processors 0", "--processors must be a whole number of at least 1"),
        ("info --length 8 --bits 2 --target 0.5", "or add --cheapest to keep both"),
        ("info --cheapest --bits 2 --target 0.5", "--bits needs --length"),
        ("info --cheapest --length 8", "--length needs"),
        (f"info {GOAL} --rate 0.5", "--bits and --rate each choose K"),
        (f"info {GOAL} --depth 5", "--depth and --length each choose a code"),
        (f"info {GOAL} --prune", "leave out --prune"),
        (f"info {GOAL} --ranking ranks.txt", "leave out --ranking"),
        ("info --length 8 --bits 9 --target 0.5 --cheapest", "from 0 to 8"),
        ("info --depth 4 --ebn0 2 --cheapest", "give --esn0"),
        ("run --length 2097152 --bits 8 --target 0.5 --cheapest", "limit"),
        ("run --replay run.jsonl --cheapest", "leave out --cheapest"),
    ],
)
def test_refusals_come_before_the_search(line, words):
    assert words in refusal(line)


@pytest.mark.parametrize("query", ["length=32&bits=16&target=0.05&processors=2", "depth=5"])
def test_an_address_searches_once_and_then_holds_the_tree(query, request):
    address = Address.of(read_fields(f"{query}&erasure=0.2&cheapest=1"))
    assert address.block.code == chosen("--cheapest --erasure=0.2 --" + query.replace("&", " --"))
    request.getfixturevalue("no_search")
    again = Address.of(read_fields(str(edit(address, "erase:1"))))
    assert again.fields()["code"] == str(address.block.code)


@pytest.mark.usefixtures("no_search")
def test_an_address_is_refused_or_given_its_lane_before_the_search():
    for query in ("length=256&bits=128&target=0.01", "depth=7", "code=" + "2F" * 8 + "U"):
        assert lane_of(Question("/scene", f"{query}&cheapest=1"), ANSWERS) == "long"
    with pytest.raises(OverBudgetError):
        lane_of(Question("/scene", "length=256&bits=128&target=0.01&cheapest=1&list=64"), ANSWERS)
    with pytest.raises(InputError, match="limit of 256 for the player"):
        Address.of(read_fields("length=512&bits=256&target=0.01&cheapest=1"))
    with pytest.raises(InputError, match=r"^processors changes nothing here without cheapest"):
        Address.of({"processors": "2"})


@pytest.mark.parametrize("goal", ["--bits 128 --ebn0 2", "--bits 200 --crossover 0.01 --processors 3"])
def test_matching_a_code_on_noise_is_proven_at_length_256(goal):
    assert "proven the fewest" in cli(f"info --cheapest --length 256 {goal}").out
