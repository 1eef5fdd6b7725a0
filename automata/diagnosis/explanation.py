"""Why a block failed. Each decoder has its own way to find out."""

from __future__ import annotations

import math
from typing import Any

from automata.diagnosis import report
from automata.diagnosis.findings import Findings
from automata.diagnosis.findings import Link as Link  # where the pickles of release 1.0.0 look for it
from automata.diagnosis.methods import method_of, with_offers
from automata.diagnosis.precision import precision_keys, with_floats
from automata.diagnosis.rnti import with_other_rnti
from automata.diagnosis.sent import label_of, renumbered, unsent_in_cause
from automata.engine.replay import replay
from automata.engine.result import Result, error_as_dict
from automata.engine.simulation import Simulation
from automata.model.blocks.block import Block, as_sent
from automata.model.errors import BlockError, original
from automata.records.record import Record
from circuits.support.errors import InputError, quote
from circuits.support.running.work import working


class Explanation(Findings):
    """Why a block failed, as `explain` returns it. `str` gives it in words.

    If the block did not fail, most attributes are empty. Each decoder fills in those that apply to it.

    Attributes:
        block: The block.
        block_error: The failure, or None.
        recoverable: Whether the delivered symbols determine the message, so that ML decoding would succeed.
            On noise it is False if another message is at least as likely. It is None where that is not known.
        log2_leaf_erasure: log₂ of the Z of the failing leaf.
        chain: The automata that passed the `?` or the wrong ratio on, starting nearest to the receiver. Each
            link has `automaton`, `rule` and `to`.
        cause: A minimal set of erased channels that make the receiver fail. On noise, the channels of
            `shares`.
        repair: Channels whose delivery or correction gives the receiver its bit.
        next_error: The `leaf`, `copy` and `bit` that fail after the repair, or None.
        two_messages: Two messages that both fit the received word, or None.
        faults: The devices of your own at which the chain ends.
        wrong_bits: The message bits that were delivered wrong.
        heard: On noise, the log-likelihood ratio that the receiver got.
        shares: The channels' parts of `heard`, the most misleading first. Each has `channel`, `llr`, `share`
            and `turned`.
        likelier: The message that is decoded with `keep_going`, if it is likelier than the one sent.
        advantage: The natural logarithm of how many times likelier that message is.
        spread: With `keep_going`, the bits that went wrong only because earlier decisions were wrong.
        candidates: The paths that a list ends with, best first. Each has `message`, `metric` and `crc_ok`.
        saving_list: The least power of two whose list decodes the block, if one was found.
        longest_list: The size up to which `saving_list` was looked for.
        stopping_set: The erased channels that belief propagation leaves unknown after any number of passes.
        saving_passes: The fewest passes with which the block's decoder succeeds, if that was found.

    Examples:
        >>> from circuits import Code
        >>> why = explain(Block(Code("222FF2FU22FU2UU"), "1011", [1, 2, 4, 6]))
        >>> why.cause, why.repair, why.recoverable
        ((1, 2, 4, 6), (1,), True)
    """

    def as_dict(self) -> dict[str, Any]:
        """Convert the explanation to plain values.

        Returns:
            What `explain --json` prints.

        Examples:
            >>> from circuits import Code
            >>> explain(Block(Code("2FU"), "1", [0, 1])).as_dict()["cause"]
            [0, 1]
        """
        block, error, log2_z = self.block, self.block_error, self.log2_leaf_erasure
        return {
            "code": str(block.code),
            "message": None if block.stand_in else block.message,
            "erased": list(as_sent(block).erased),
            "block_error": error_as_dict(error),
            "tick": error and error.tick,
            "leaf_erasure": None if log2_z is None else 2**log2_z,
            "log2_leaf_erasure": None if log2_z == -math.inf else log2_z,
            "cause": list(self.cause),
            "repair": list(self.repair),
            "next_error": self.next_error and self.next_error._asdict(),
            "recoverable": self.recoverable,
            "two_messages": self.two_messages and list(self.two_messages),
            "chain": [_link_as_dict(block, link) for link in self.chain],
            "order": block.order,
            "seed": block.seed,
            **block.keys,
            **({"unsent_in_cause": unsent_in_cause(self)} if block.transmission else {}),
            **({"found_rnti": other.rnti} if (other := self.details.get("other_rnti")) else {}),
            **method_of(block).keys(self),
            **precision_keys(self),
        }

    def __str__(self) -> str:
        return report.text(self)


def _advised(found: Findings) -> Findings:
    return with_other_rnti(found) or with_offers(with_floats(found, method_of(found.block).saves))


def _link_as_dict(block: Block, link: Link) -> dict[str, str]:
    """The graph numbers the mother's channels, so under a fit a label says which sent bits are meant."""
    keys = {"automaton": link.automaton, "rule": link.rule, "to": link.to}
    return keys | {"label": label_of(block, link.automaton)} if block.transmission else keys


def explain(failure: BlockError | Result | Record | Simulation | Block) -> Explanation:
    """Find out why a block failed, and what would have saved it.

    For a run with your own devices or a changed graph, the chain of `?` is followed through its record and
    may end at a faulty device. The repair and recoverability are then left open. They are also left open for
    a decoder of your own, which is compared with successive cancellation instead.

    In fixed point it decodes the block again, to tell whether floats or a wider format would have saved it.
    For a `FittedCode`, channel numbers are those of the E bits that are sent.

    Args:
        failure: A caught `BlockError`, a result or a record; or a block or a simulation, which is run first.

    Returns:
        The explanation, which can be printed.

    Raises:
        InputError: `failure` is none of these.

    Examples:
        >>> from circuits import Circuit, Code
        >>> try:
        ...     Simulation(Circuit(Code("22F2FF22FFU")), message="10", erased=[0, 4, 5, 6, 7]).run()
        ... except BlockError as error:
        ...     why = explain(error)
        >>> why.cause, why.two_messages
        ((4, 5, 6, 7), ('10', '11'))
    """
    if isinstance(failure, Record):
        failure = failure.result
    elif isinstance(failure, Block | Simulation):
        failure = replay(failure).finish()
    elif isinstance(failure, BlockError):
        failure = original(failure)._result or original(failure)
    if not isinstance(failure, BlockError | Result) or failure.block is None:
        raise InputError(f"explain takes a Block, or a run's BlockError or Result; got {quote(failure)}")
    block, error = failure.block, failure.block_error if isinstance(failure, Result) else failure
    method = method_of(block)
    if isinstance(failure, Result) and block.changes:
        found = method.of_changed(failure)
    elif isinstance(failure, Result) and method.of_result:
        found = _advised(method.of_result(failure))
    else:
        with working("finding the cause"):
            found = _advised(method.find(block, error))
    return Explanation(**vars(renumbered(found)))
