"""Tasks that reshape a grown tree, so that it keeps the rule's promise with fewer devices."""

from functools import cache
from random import Random
from typing import Any, ClassVar

from automata.teaching.tasks.judging import Node, Shape, Verdict
from automata.teaching.tasks.pictures import ROLES, Box, Picture, label, note, tree
from automata.teaching.tasks.task import Task, counted, figure
from automata.teaching.tasks.trees import full_tree
from circuits import Code
from circuits.channels import BEC
from circuits.code import Vertex
from circuits.trees.cheapest import cheapest

_FEW_BITS = "That carries too few bits. Each utilized leaf carries one bit for each of its copies."
_RISKY = "The union bound is too large. The ringed leaf adds the most: freeze it, or split it if you can."
_IDLE = "A split gains nothing if the leaves under it are all frozen. Make it one frozen leaf."
_SPARE = "Try utilizing a vertex unsplit, and freeze what you can spare."


@cache
def _fewest_devices(length: int, bits: int, erasure: float, target: float) -> int:
    return cheapest(BEC(erasure), length.bit_length() - 1, bits, target).cost


class Cheaper(Task):
    """Keep a grown tree's K, and a union bound within its ε, with fewer devices."""

    OPTIONS: ClassVar = {"length": (8, 16)}

    def draw(self, random: Random) -> bool:
        self.epsilon = random.choice((0.1, 0.2, 0.3, 0.4))
        self.erasure = random.randrange(10, 55, 5) / 100
        self.code = Code.grow(self.erasure, self.length.bit_length() - 1, self.epsilon)
        self.z = full_tree(self.length).erasures(self.erasure)
        if self.code.length < self.length or not self.code.bits:
            return False
        self.fewest = _fewest_devices(self.length, self.code.bits, self.erasure, self.epsilon)
        # Pruning must help, as a hint says, but it must not be the whole answer.
        return 0 < self.fewest < self.length * self.code.prune().expected_tau < self.code.devices

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code), "erasure": self.erasure, "epsilon": self.epsilon}

    def prompt(self) -> str:
        return (
            f"The rule grew this tree. Keep {counted(self.code.bits, 'bit')} and a union bound within "
            f"ε = {self.epsilon}, with {self._aim()}. Tap a box to freeze, utilize or split it."
        )

    def _aim(self) -> str:
        return f"fewer than {self.code.devices} devices"

    def picture(self) -> Picture:
        def fill(vertex: Vertex, box: Box) -> Box:
            return box._replace(text=figure(self.z[vertex.path]))

        picture = tree(full_tree(self.length), fill)
        columns = sorted({box.x for box in picture.boxes if box.name})
        for depth, x in enumerate(columns):
            copies = self.length >> depth
            picture.boxes.append(note(x, -0.4, 2.4, f"{copies} copies" if copies > 1 else "1 copy"))
        picture.choosing = "shows"
        return picture

    def key(self) -> Shape:
        grown = {vertex.path: ROLES.get(vertex.role, "2") for vertex in self.code.vertices()}
        nodes = {}
        for path, role, copies, _ in full_tree(self.length).vertices():
            children = (label(path + "-"), label(path + "+")) if role == "split" else ()
            nodes[label(path)] = Node(grown.get(path, "F"), copies, copies * self.z[path], children)
        return Shape(nodes, self.code.bits, self.epsilon, _FEW_BITS, _RISKY, self._verdicts())

    def _verdicts(self) -> tuple[tuple[int, Verdict], ...]:
        best = (
            f"No tree does it with fewer than these {self.fewest} devices. The rule took {self.code.devices}."
        )
        return (
            (self.code.devices, Verdict(False, f"That saves no devices. {_IDLE}")),
            (self.fewest + 1, self._between()),
            (0, Verdict(True, best)),
        )

    def _between(self) -> Verdict:
        """The verdict on a tree that beats the rule, but is not the cheapest."""
        return Verdict(True, f"You beat the rule. Can you get down to {self.fewest} devices? {_SPARE}")


class Cheapest(Cheaper):
    """Keep a grown tree's K, and a union bound within its ε, with the fewest devices."""

    def draw(self, random: Random) -> bool:
        return super().draw(random) and self.code.bits > 1

    def _aim(self) -> str:
        return "as few devices as possible"

    def _between(self) -> Verdict:
        return Verdict(False, f"That beats the rule, but {self.fewest} devices are enough. {_SPARE}")
