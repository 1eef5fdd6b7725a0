"""The automata of belief propagation. The decoder is the appendix's with three more terms, and a memory.

Every reply is now a belief, in the same symbols as the forward wires. `unknown` is `?`, or a ratio of 0.
"""

from typing import Any

from automata.model.ports import Automaton, Ports


def decoder(ports: Ports, unknown: Any) -> Automaton:
    v_hat = unknown
    while True:
        # Rule 1: guess u, helped by what the pass before found out about v.
        y = yield ports.upper_in
        z = yield ports.lower_in
        ports.upper_out.send(y - (z | v_hat))

        # Rule 2: told what is believed of u, guess v.
        u_hat = yield ports.upper_reply
        ports.lower_out.send((y - u_hat) | z)

        # Rule 3: told what is believed of v, tell each predecessor what the other three wires say.
        v_hat = yield ports.lower_reply
        ports.upper_back.send(u_hat - (v_hat | z))
        ports.lower_back.send(v_hat | (y - u_hat))

        if not (yield ports.again):
            return


def receiver(ports: Ports, belief: Any) -> Automaton:
    """A receiver replies with its prior: a sure 0 if it is frozen, and `unknown` if it is utilized."""
    while True:
        yield ports.input
        ports.reply.send(belief)
        if not (yield ports.again):
            return
