"""What an explanation on the erasure channel says, on blocks small enough to work out by hand."""

import pytest

from automata import ERASURE, ONE, ZERO, Block, BlockError, Simulation, explain
from circuits import Circuit, Code
from tests.support import HAMMING

PAIR = Code("2FU")
RULE_2 = "y and z are both ?, so (y − û) ∨ z is ?"


def paragraphs(why):
    """The paragraphs of the text, each on one line, without the chain."""
    return [" ".join(part.split()) for part in str(why).split("\n\n") if not part.startswith("The chain")]


def chain(why):
    return str(why).split("\n\n")[1].splitlines()


def test_a_block_with_erasures_to_spare_that_no_decoder_could_save():
    why = explain(Block(HAMMING, "1011", range(8)))
    assert paragraphs(why) == [
        "BlockError. At tick 17, receiver 0 of W♭♯♯ got ?, so message bit 0 was lost. "
        "With channels of Z = 0.5, the leaf W♭♯♯ has Z = 0.3164.",
        "Cause. 4 erasures (channels 0,2,4,6) blind this receiver by themselves, none to spare. "
        "It would be blind even if the other 4 erased channels had delivered.",
        "Repair. Had channels 0,1 delivered, this receiver would have its bit. "
        "No fewer than these 2 would do. The block still fails then: next at receiver 0 of W♯♭♯, on bit 1.",
        "Not recoverable. The messages 1011 and 0011, which differ in bit 0, "
        "both fit every delivered symbol. No decoder could tell them apart.",
    ]
    assert why.repaired == Block(HAMMING, "1011", range(2, 8))


def test_a_block_that_only_the_order_of_work_lost():
    why = explain(Block(HAMMING, "1011", [1, 2, 4, 6]))
    assert paragraphs(why)[1:] == [
        "Cause. 4 erasures (channels 1,2,4,6) blind this receiver by themselves, none to spare.",
        "Repair. Had channel 1 delivered, this receiver would have its bit. That saves the whole block.",
        "Recoverable. Only one message fits the delivered symbols, so the decoder's order of work lost this "
        "block: it decides each bit without using the frozen bits that come later. The decoder ml uses them, "
        "and saves it.",
        "Another pass. Belief propagation (scan) saves this block: every bit arrives in pass 2.",
    ]
    assert chain(why) == [
        "The chain of ?, from the receiver back to the channels:",
        "receiver 0 of W♭♯♯ got ?",
        f"└ decoder 0 of W♭♯, rule 2: {RULE_2}",
        f"  ├ decoder 0 of W♭, rule 2: {RULE_2}",
        "  │ ├ decoder 0 of W, rule 1: z is ?, so y − z is ?",
        "  │ │ └ channel 1 erased",
        "  │ └ decoder 1 of W, rule 1: y is ?, so y − z is ?",
        "  │   └ channel 2 erased",
        f"  └ decoder 1 of W♭, rule 2: {RULE_2}",
        "    ├ decoder 2 of W, rule 1: y is ?, so y − z is ?",
        "    │ └ channel 4 erased",
        "    └ decoder 3 of W, rule 1: y is ?, so y − z is ?",
        "      └ channel 6 erased",
    ]


def test_a_cause_of_one_erasure_and_one_to_spare():
    assert paragraphs(explain(Block(Code("2UU"), "10", [0, 1])))[1] == (
        "Cause. The erasure of channel 0 blinds this receiver by itself. "
        "It would be blind even if the other erased channel had delivered."
    )


def test_two_messages_that_differ_in_several_bits():
    why = explain(Block(Code("2UU"), "10", [1]))
    assert "The messages 10 and 01, which differ in bits 0,1, both fit" in paragraphs(why)[-1]


def test_a_block_that_did_not_fail():
    assert paragraphs(explain(Block(PAIR, "1", [0]))) == [
        "No BlockError. This block did not fail: with 1 of 2 channels erased, every message bit arrived."
    ]


def test_a_large_chain_stops_at_the_last_distance_that_fits_whole():
    lines = chain(explain(Block(Code("2F" * 5 + "U"), "1", range(32))))
    assert len(lines) == 2 + 1 + 2 + 4 + 8 + 16
    assert lines[-2:] == [
        "        ├ decoder 14 of W, rule 2: … from 2 erasures in 28-29",
        "        └ decoder 15 of W, rule 2: … from 2 erasures in 30-31",
    ]
    assert lines[-3].endswith(RULE_2)


def test_the_repaired_block_is_in_the_blocks_order_and_is_no_longer_that_of_its_seed():
    block = Block.draw(HAMMING, erased=[1, 2, 3, 4, 6], seed=3, order="natural")
    why = explain(block)
    assert (why.repaired.order, why.repaired.seed) == ("natural", None)
    assert set(why.repaired.erased) == set(block.erased) - set(why.repair)


def usual(ports):
    yield from ports.usual()


def sending(symbol):
    def faulty(ports):
        yield from ()
        ports.output.send(symbol)

    return faulty


def changed(code, message, erased, devices, **options):
    return explain(Simulation(Circuit(code), message=message, erased=erased, devices=devices, **options))


@pytest.mark.parametrize(
    ("code", "message", "erased"), [(HAMMING, "1011", [1, 2, 4, 6]), (Code("2UU"), "10", [0, 1])]
)
def test_following_the_record_finds_the_chain_of_the_formula(code, message, erased):
    formula, followed = (
        explain(Block(code, message, erased)),
        changed(code, message, erased, {"sender": usual}),
    )
    assert [link[:5] for link in followed.chain] == [link[:5] for link in formula.chain]
    assert [link.is_origin for link in followed.chain] == [link.rule == "channel" for link in formula.chain]
    assert (followed.cause, chain(followed)) == (formula.cause, chain(formula))


def test_a_fault_is_followed_back_through_the_channels_and_the_encoders():
    why = changed(PAIR, "1", [], {"sender:W+:0": sending(ERASURE)})
    assert (why.faults, why.cause) == (("sender:W+:0",), ())
    assert paragraphs(why) == [
        "BlockError. At tick 7, receiver 0 of W♯ got ?, so message bit 0 was lost.",
        "Cause. The ? began at sender 0 of W♯, where the usual device sends a bit.",
        "Changed circuit. This run had `faulty` as sender:W+:0. "
        "A repair, and what another decoder could do, are not worked out for it.",
    ]
    assert chain(why) == [
        "The chain of ?, from the receiver back to where it began:",
        "receiver 0 of W♯ got ?",
        f"└ decoder 0 of W, rule 2: {RULE_2}",
        "  ├ channel 0, channel: got ? at input, and passed it on",
        "  │ └ encoder 0 of W, encoder: got ? at lower_in, and passed it on",
        "  │   └ sender 0 of W♯, faulty: sent ? where the usual device would not",
        "  └ channel 1, channel: got ? at input, and passed it on",
        "    └ encoder 0 of W, encoder: got ? at lower_in, and passed it on",
    ]


def test_a_fault_and_an_erasure_together():
    def forgetful(ports):
        yield ports.input
        ports.reply.send(ERASURE)

    why = changed(PAIR, "1", [1], {"receiver:W-:0": forgetful})
    assert why.chain[0].reason == "got ? at lower_in and upper_reply, and passed it on"
    assert paragraphs(why)[1] == (
        "Cause. The ? began at the erasure of channel 1, and at receiver 0 of W♭, "
        "where the usual device sends a bit."
    )


def test_a_users_decoder_is_not_said_to_follow_the_papers_rule():
    why = changed(PAIR, "1", [0, 1], {"decoder": usual})
    assert why.chain[0].reason == "got ? at upper_in and lower_in, and passed it on"


@pytest.mark.parametrize(("faults", "more"), [(6, ""), (7, " and 1 more")])
def test_six_faults_are_named_at_most(faults, more):
    def blind(ports):
        yield ports.upper_in & ports.lower_in
        ports.upper_out.send(ERASURE)
        yield ports.upper_reply
        ports.lower_out.send(ERASURE)
        yield ports.lower_reply
        ports.upper_back.send(ZERO)
        ports.lower_back.send(ZERO)

    roots = [f"decoder:W:{k}" for k in range(faults)]
    why = changed(Code("2F" * 4 + "U"), "1", range(2 * faults, 16), dict.fromkeys(roots, blind))
    named = ", ".join(f"decoder {k} of W" for k in range(6))
    assert why.faults == tuple(roots)
    assert paragraphs(why)[1].endswith(f", and at {named}{more}, where the usual device sends a bit.")


def test_a_receiver_that_gives_up_on_a_bit():
    def timid(ports):
        yield ports.input
        raise BlockError("+", 0, 0, ports.tick)

    why = changed(PAIR, "1", [], {"receiver:W+:0": timid})
    assert "The chain" not in str(why)
    assert paragraphs(why)[:2] == [
        "BlockError. At tick 7, receiver 0 of W♯ gave up, though it got no ?, so message bit 0 was lost.",
        "Cause. It is this receiver's own device.",
    ]


@pytest.mark.parametrize(("message", "wrong"), [("01", "1 message bit came out wrong, at 0"), ("11", None)])
def test_wrong_bits_that_no_receiver_noticed(message, wrong):
    noticed = f" {wrong}: a receiver cannot tell a wrong bit from a right one." if wrong else ""
    assert paragraphs(changed(Code("2UU"), message, [], {"sender": sending(ONE)})) == [
        f"No BlockError. No utilized receiver got ?. This run had `faulty` as sender.{noticed}"
    ]


@pytest.mark.parametrize(("limit", "recoverable"), [(8, False), (7, None)])
def test_recoverability_is_tested_up_to_its_limit(limit, recoverable, monkeypatch):
    monkeypatch.setattr("circuits.support.limits.RECOVERABILITY_LENGTH", limit)
    why = explain(Block(HAMMING, "1011", range(8)))
    assert (why.recoverable, why.two_messages is None) == (recoverable, recoverable is None)
    assert (paragraphs(why)[3] == "Recoverable or not. That is not tested past N = 7.") == (limit == 7)


def test_a_large_chain_that_was_followed_through_the_record_is_cut_short_too():
    lines = chain(changed(Code("2F" * 5 + "U"), "1", range(32), {"sender": usual}))
    assert lines[-1] == "        └ decoder 15 of W, rule 2: …"


def test_a_branch_that_is_cut_short_gives_its_first_and_last_erasure():
    lines = chain(explain(Block(Code("2F" * 6 + "U"), "1", range(64))))
    assert lines[-1].endswith("… from 4 erasures in 60-63")


def test_the_chain_has_the_channels_numbers_in_the_blocks_order():
    why = explain(Block.draw(HAMMING, message="1011", erased=[1, 2, 3, 4], order="natural"))
    assert why.chain[0].channels == why.cause == (1, 2, 3, 4)


def test_a_lost_bit_that_is_sent_back_is_followed_through_its_receiver():
    def giving_up(ports):
        if (yield ports.input) is ERASURE:
            raise BlockError("+", 0, 1, ports.tick)

    def going_on(ports):
        ports.reply.send((yield ports.input))

    why = changed(Code("2UU"), "10", [1], {"receiver:W-:0": going_on, "receiver:W+:0": giving_up})
    assert (why.faults, why.cause) == ((), (1,))
    assert "`going_on` as receiver:W-:0 and `giving_up` as receiver:W+:0." in paragraphs(why)[-1]


def test_a_wire_that_two_branches_share_does_not_end_the_search():
    why = changed(Code("2F2FU"), "1", [], {"sender:W++:0": sending(ERASURE)})
    assert (why.faults, why.cause) == (("sender:W++:0",), ())
    assert {f"channel:{k}" for k in range(4)} <= {link.automaton for link in why.chain}


def test_long_lists_of_bits_are_cut_short():
    wrong = changed(Code("2U" * 5 + "U"), "01" * 16, [], {"sender": sending(ONE)})
    assert "16 message bits came out wrong, at 0,2,4,6,8,10,12,14," in paragraphs(wrong)[0]
    assert ",16" not in paragraphs(wrong)[0]
