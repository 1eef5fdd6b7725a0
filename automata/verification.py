"""The device count, found three ways that share no code, and the cycles, found two ways."""

from __future__ import annotations

import copy
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Any

from automata.census import take_census
from automata.engine.simulation import Simulation
from automata.model.decoding.base import Decoder
from automata.model.decoding.chains import with_check
from automata.model.decoding.keywords import scheme_of
from automata.model.errors import WiringError
from automata.model.room import activations_of
from automata.model.sizes import require_processors_length
from automata.processors import run_on_processors
from circuits import Circuit, FittedCode
from circuits.analysis.crc import Crc
from circuits.analysis.cycles import cycles
from circuits.channels import Channel, medium_of
from circuits.lengths.fitted import one_segment, segments_of
from circuits.support.running.collector import collector_paused
from circuits.support.running.work import working
from circuits.support.text import values


@dataclass(frozen=True)
class Layer:
    """The devices of the vertices at one depth i."""

    depth: int
    graph_devices: int
    activated_devices: int
    expected_devices: int  #: N·P(τ > i)

    @property
    def ok(self) -> bool:
        return self.graph_devices == self.activated_devices == self.expected_devices


@dataclass(frozen=True)
class Verification:
    """The counts of devices and activations that `verify` compares. `ok` says whether they agree.

    Attributes:
        graph_devices: The number of encoder and decoder nodes in the graph.
        activated_devices: How many of those activated in a complete run.
        n_expected_tau: N·E[τ], computed from the stopping time.
        layers: The counts at each depth i. Each has `depth`, `graph_devices`, `activated_devices` and
            `expected_devices`, which is N·P(τ > i).
        counted_activations: The number of activations in the run.
        expected_activations: 2·N·E[τ] + 3·N, and 3/2·N·E[τ] + N more for each further pass.
        full_tree_devices: The devices of the full tree, N·log₂N.
        problem: What went wrong in the run, or None.
        processors: The number P of shared processors, if it was given.
        cycles: With processors, the sum of 2·⌈c/2P⌉ over the splits, where a split has c copies.
        counted_cycles: With processors, the ticks of a run in which one of them was busy.
        passes: How many passes the run made, if the decoder can make several.
        segments: 2 if 5G sends a message as two blocks of this circuit, and else 1. The counts are of one.

    Examples:
        >>> from circuits import Code
        >>> found = verify(Circuit(Code("22F2FF22FFU")))
        >>> found.graph_devices, found.activated_devices, found.n_expected_tau, found.saving
        (20, 20, 20, Fraction(1, 6))
    """

    graph_devices: int
    activated_devices: int
    n_expected_tau: int
    layers: tuple[Layer, ...]
    counted_activations: int
    expected_activations: int
    full_tree_devices: int
    problem: str | None
    processors: int | None = None
    cycles: int | None = None
    counted_cycles: int | None = None
    passes: int | None = None
    segments: int = 1

    @property
    def ok(self) -> bool:
        """Whether all counts agree and the run had no problem."""
        return (
            self.graph_devices == self.activated_devices == self.n_expected_tau
            and all(layer.ok for layer in self.layers)
            and self.counted_activations == self.expected_activations
            and self.counted_cycles == self.cycles
            and self.problem is None
        )

    @property
    def saving(self) -> Fraction:
        """The share of the full tree's devices that pruning saves."""
        return Fraction(self.full_tree_devices - self.n_expected_tau, self.full_tree_devices or 1)

    def as_dict(self) -> dict[str, Any]:
        """Convert the counts to plain values.

        Returns:
            What `verify --json` prints after the code and its length.

        Examples:
            >>> from circuits import Code
            >>> verify(Circuit(Code("2FU"))).as_dict()["graph_devices"]
            2
        """
        unasked: tuple[str, ...] = (
            ("processors", "cycles", "counted_cycles") if self.processors is None else ()
        )
        unasked += ("passes",) * (self.passes is None) + ("segments",) * (self.segments == 1)
        fields = {key: value for key, value in asdict(self).items() if key not in unasked}
        return {**fields, "saving": float(self.saving), "ok": self.ok}


def verify(
    circuit: Circuit,
    channel: Channel | None = None,
    *,
    decoder: Decoder | str = "sc",
    list_size: int | None = None,
    crc: Crc | str | int | None = None,
    processors: int | None = None,
) -> Verification:
    """Check the paper's count: the devices in the graph, and those that activate in a run, number N·E[τ].

    The run sends a fixed random message with no erasure, so it must deliver that message. On a noisy channel
    it meets fixed random noise, and the receivers keep going. A decoder other than successive cancellation
    meets fixed random erasures, so that all of it is at work.

    A code of any length has the circuit of its mother, whose N counts here. Of 5G's two segments, one is run.

    Args:
        circuit: The circuit to count, as in `Circuit(code)`.
        channel: The channel of the run. The default is the erasure channel.
        decoder: The decoder, as in `Block.draw`.
        list_size: As in `Block.draw`.
        crc: As in `Block.draw`.
        processors: Also compare the formula for the cycles with a second run, in which this many processors
            do all of rules 1 and 2 (f and g). That run is always of successive cancellation.

    Returns:
        The counts. If they disagree, `ok` is False and nothing is raised.

    Raises:
        InputError: The decoder does not go with the channel or with its keywords.
        LimitError: The run would be too large.

    Examples:
        >>> from circuits import Code
        >>> verify(Circuit(Code.grow(erasure="golden", depth=6))).ok
        True
    """
    values.instance(circuit, Circuit, "verify", "Circuit(code)")
    code, problem, counted_cycles, passes = circuit.code, None, None, 1
    segments = segments_of(circuit.fitted or code)
    if segments > 1:
        circuit = _sending(circuit, circuit.fitted and one_segment(circuit.fitted))
    if processors is not None:
        processors = values.whole(processors, "processors", 1)
        require_processors_length(code.length)
    with collector_paused():
        scheme = scheme_of(*with_check(circuit.fitted, decoder, {"list_size": list_size, "crc": crc}))
        if processors is not None:  # first, since each run leaves its activations on the graph
            counted_cycles, problem = run_on_processors(_sending(circuit, None), processors)
        if medium_of(None, channel).erasure is not None:
            channel = None  # so that some channels erase, whatever its Z
        erased = () if channel is None and scheme.is_plain else None
        simulation = Simulation(
            circuit, erased=erased, channel=channel, seed=0, keep_going=True, decoder=scheme
        )
        try:
            result = simulation.run()
            passes = result.passes
            is_sure = medium_of(None, channel).erases and result.block_error is None
            is_due = (erased is not None and _loses_nothing(circuit)) or is_sure
            if is_due and result.decoded != simulation.block.message:
                reason = "no bit was lost" if erased is None else "no channel erased"
                problem = f"the message came out wrong although {reason}"
        except WiringError as error:
            problem = str(error)

    with working("counting the devices"):
        census = take_census(circuit.graph, passes)
    in_graph, activated = census.in_graph, census.activated
    tau = code.tau_distribution
    expected = [int(code.length * sum(tau[t] for t in tau if t > i)) for i in range(code.depth)]
    return Verification(
        graph_devices=in_graph.total(),
        activated_devices=activated.total(),
        n_expected_tau=code.devices,
        layers=tuple(Layer(i, in_graph[i], activated[i], expected[i]) for i in range(code.depth)),
        counted_activations=census.activations,
        expected_activations=activations_of(code, passes),
        full_tree_devices=code.length * code.depth,
        problem=problem or census.irregular,
        processors=processors,
        cycles=None if processors is None else cycles(code, processors),
        counted_cycles=counted_cycles,
        passes=passes if scheme.repeats else None,
        segments=segments,
    )


def _sending(circuit: Circuit, fitted: FittedCode | None) -> Circuit:
    """The same graph under another fit, or under none."""
    twin = copy.copy(circuit)
    twin.fitted = fitted
    return twin


def _loses_nothing(circuit: Circuit) -> bool:
    """Whether a perfect channel delivers the message. Puncturing may spoil a leaf that is utilized."""
    return circuit.fitted is None or circuit.fitted.union_bound(0) == 0
