"""The automata of the appendix of Wang and Duursma, rule for rule and in the paper's letters.

Each is a SimPy process. `yield ports.x` waits until a symbol arrives at port x, and gives that symbol.
"""

from automata.model.errors import BlockError
from automata.model.ports import Automaton, Ports
from automata.model.symbols import ERASURE, ZERO, Symbol


def frozen_sender(ports: Ports) -> Automaton:
    yield from ()  # it waits for nothing
    ports.output.send(ZERO)


def utilized_sender(ports: Ports, u: Symbol) -> Automaton:
    yield from ()
    ports.output.send(u)


def encoder(ports: Ports) -> Automaton:
    u = yield ports.upper_in
    v = yield ports.lower_in
    ports.upper_out.send(u + v)
    ports.lower_out.send(v)


def channel(ports: Ports, erases: bool) -> Automaton:
    """`erases` is this channel's coin, which was tossed when the block was drawn."""
    x = yield ports.input
    ports.output.send(ERASURE if erases else x)


def decoder(ports: Ports) -> Automaton:
    # Rule 1: guess u.
    y = yield ports.upper_in
    z = yield ports.lower_in
    ports.upper_out.send(y - z)

    # Rule 2: told what u was, guess v.
    u_hat = yield ports.upper_reply
    ports.lower_out.send((y - u_hat) | z)

    # Rule 3: told what v was, tell the predecessors what y and z should have been.
    v_hat = yield ports.lower_reply
    ports.upper_back.send(u_hat + v_hat)
    ports.lower_back.send(v_hat)


def frozen_receiver(ports: Ports) -> Automaton:
    yield ports.input
    ports.reply.send(ZERO)


def utilized_receiver(ports: Ports, leaf: str, copy: int, bit: int, keep_going: bool) -> Automaton:
    u_hat = yield ports.input
    if u_hat is ERASURE and not keep_going:
        raise BlockError(leaf, copy, bit, ports.tick)
    ports.reply.send(u_hat)
