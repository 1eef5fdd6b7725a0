"""The best decoder on the erasure channel: lost bits get names, and frozen bits give equations in them.

This is successive cancellation with inactivations (Coşkun, Neu and Pfister, 2020). Only the receivers differ
from the paper's.
"""

from __future__ import annotations

from typing import Any, ClassVar

from automata.decoders.ml.equations import Equations
from automata.decoders.ml.sums import Sum, brief
from automata.decoders.sc.erasures import Erasures
from automata.model import devices
from automata.model.alphabets import appendix
from automata.model.alphabets.base import Facts
from automata.model.alphabets.rules import Device, Rule
from automata.model.alphabets.words import Receipt, Words
from automata.model.blocks.block import Block
from automata.model.errors import BlockError
from automata.model.ports import Automaton, Ports
from automata.model.symbols import ERASURE, ZERO


def frozen_receiver(ports: Ports, equations: Equations) -> Automaton:
    u_hat = yield ports.input
    equations.learn(ports, u_hat)
    ports.reply.send(ZERO)


def utilized_receiver(ports: Ports, equations: Equations) -> Automaton:
    u_hat = yield ports.input
    ports.reply.send(equations.name(ports) if u_hat is ERASURE else u_hat)


def _rule_2(u_hat: str, y: str, z: str, guess: str) -> str:
    if "?" in (y, z, u_hat) or guess != z or {u_hat, y, z} <= {"0", "1"}:
        return appendix.RULE_2.tell(u_hat, y, z, guess)
    return f"hears û = {u_hat}; y − û is no simpler than z, so it passes z = {z} on as its guess of v"


def _frozen_receiver(symbol: str, reply: str) -> str:
    if symbol in ("0", "?"):
        return f"gets {symbol}, which teaches it nothing; it is frozen, so it replies {reply}"
    return f"gets {symbol}, but is frozen, so it learns the equation {symbol} = 0, and replies {reply}"


def _utilized_receiver(symbol: str, reply: str) -> str:
    if symbol == "?":
        return f"gets ?, so it calls its bit {reply}, a new unknown, and replies {reply}"
    if symbol in ("0", "1"):
        return appendix.UTILIZED_RECEIVER.tell(symbol, reply)
    return f"gets its bit as {symbol}, keeps that until the equations are solved, and replies with it"


def _learnt(symbols: list[str], _: list[str]) -> str:
    equations = [f"{brief(symbol)} = 0" for symbol in symbols if symbol not in ("0", "?")]
    return f"; learnt: {', '.join(equations)}" if equations else ""


def _named(symbols: list[str], replies: list[str]) -> str:
    names = [reply for symbol, reply in zip(symbols, replies, strict=True) if symbol == "?"]
    return f"; named: {', '.join(names)}" if names else ""


def _briefly(rule: Rule, **changes: Any) -> Rule:
    tell = changes.pop("tell", rule.tell)
    return rule.but(tell=lambda *symbols: tell(*map(brief, symbols)), **changes)


_DECODER = _briefly(appendix.RULE_1), _briefly(appendix.RULE_2, tell=_rule_2), _briefly(appendix.RULE_3)
FROZEN_RECEIVER = _briefly(appendix.FROZEN_RECEIVER, tell=_frozen_receiver, upshot=_learnt)
UTILIZED_RECEIVER = _briefly(
    appendix.UTILIZED_RECEIVER,
    sends={"reply": ""},
    tell=_utilized_receiver,
    together="{0} arrives, and {1} goes back",
    upshot=_named,
)


class Unknowns(Erasures):
    """The erasure channel, and successive cancellation that names what it loses."""

    legend = "a is an unknown, a′ is 1 + a, and Σ is a longer sum: `show` has it"
    symbol_names = "0, 1, ERASURE or a sum of symbols"
    judges_at_end = True
    text_ports = (
        *(("decoder", port) for port in ("upper_out", "lower_out", "upper_back", "lower_back")),
        ("receiver", "reply"),
    )

    def __init__(self, block: Block) -> None:
        super().__init__(block)
        self.equations = Equations()

    def loses(self, receipt: Receipt) -> bool:
        return receipt.reply is not None and self.equations.solved(receipt.reply) is ERASURE

    def error(self, receipt: Receipt) -> BlockError:
        error, reply = super().error(receipt), receipt.reply
        if not isinstance(reply, Sum):
            return error
        got = brief(receipt.heard.text)
        return BlockError(*error.args, got, f"the unknown {brief(reply.text)}, which no equation settles")

    def settled(self, symbol: Any) -> Any:
        return self.equations.solved(symbol)

    def outcome(self, words: Words, raised: BlockError | None) -> dict[str, Any]:
        equations = self.equations
        details = {
            "unknowns": equations.unknowns,
            "algebra": tuple(equations.notes),
            "solution": equations.solution,
        }
        return super().outcome(words, raised) | {"details": details}

    @staticmethod
    def keys(result: Any) -> dict[str, Any]:
        return {"unknowns": result.unknowns}

    @staticmethod
    def glyph(text: str) -> str:
        """
        >>> [Unknowns.glyph(each) for each in ("?", "a", "1 + a", "b2", "a + b")]
        ['?', 'a', 'a′', 'b2', 'Σ']
        """
        short = text[4:] + "′" if text.startswith("1 + ") else text
        return short if len(short) <= 2 else "Σ"

    @staticmethod
    def facts(block: Block) -> Facts:
        return [("decoder", "ml: it names unknowns, and solves for them"), *Erasures.facts(block)]

    @staticmethod
    def summary(result: Any) -> Facts:
        if not result.unknowns:
            return [("unknowns", "none was needed")]
        learnt = [note for note in result.details.get("algebra", ()) if note.kind == "equation"]
        values = [f"{name} = {bit}" for name, bit in result.details.get("solution", ())[:6]] + ["…"] * (
            result.unknowns > 6
        )
        spare = sum(note.solves is None for note in learnt)
        equations = f"{len(learnt):,} learnt" + f", of which {spare:,} said nothing new" * bool(spare)
        return [
            ("unknowns", f"{result.unknowns:,} named: {', '.join(values)}"),
            ("equations", equations if learnt else "none"),
        ]

    automata: ClassVar = {
        **Erasures.automata,
        ("decoder", None): Device(lambda _, ports: devices.decoder(ports), _DECODER),
        ("receiver", "frozen"): Device(
            lambda run, ports: frozen_receiver(ports, run.equations), (FROZEN_RECEIVER,)
        ),
        ("receiver", "utilized"): Device(
            lambda run, ports: utilized_receiver(ports, run.equations), (UTILIZED_RECEIVER,)
        ),
    }


def alphabet(block: Block) -> type[Unknowns]:
    return Unknowns
