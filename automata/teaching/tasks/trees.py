"""Tasks on a tree: its Z, its frozen set, growing it, pruning it, and counting its devices."""

from functools import cache
from random import Random
from typing import Any, ClassVar, Self

from automata.teaching.tasks.judging import Blank, Blanks, Case, Choice, Verdict
from automata.teaching.tasks.pictures import ROLES, Box, Picture, cell, label, note, tree
from automata.teaching.tasks.task import Task, counted, figure, some_code
from circuits import Code
from circuits.code import Vertex

_HALVED = "That counts one side only. Each encoder has a decoder to match."


@cache
def full_tree(length: int) -> Code:
    return Code.classical(length, length)


def splits(code: Code) -> list[str]:
    return [vertex.path for vertex in code.vertices() if vertex.role == "split"]


def _role(vertex: Vertex) -> str:
    return ROLES.get(vertex.role, "")


def _wrong(path: str, words: str) -> Verdict:
    return Verdict(False, words, label(path))


def z_blank(path: str, parent: float) -> Blank:
    """The blank for the Z of the vertex at `path`, whose parent has the Z `parent`."""
    name, z = label(path), parent * (2 - parent if path[-1] == "-" else parent)
    if path[-1] == "-":
        hint = f"{name} is lost when either of two copies is erased: 2Z − Z², with Z = {figure(parent)}."
        slip = 2 * parent, "Z + Z counts twice the case in which both copies are erased. Take Z² off."
    else:
        hint = f"{name} is lost only when both of two copies are erased: Z², with Z = {figure(parent)}."
        slip = parent / 2, "Two independent erasures multiply their chances: Z times Z, not half of Z."
    slips = (
        (
            2 * parent - z,
            "That is the other child's Z. The ♭ child is the worse, so its Z is the larger.",
        ),
        slip,
        (1 - z, f"That is the chance that {name} delivers. Z is the chance that it erases."),
    )
    # Rounding a parent to three decimals can double its error in the child.
    return Blank(name, z, hint, slips, tolerance=0.00051 * (2 ** len(path) - 1))


def devices_blank(path: str, copies: int) -> Blank:
    """The blank for the devices of the split at `path`, of which a block has this many `copies`."""
    name = label(path)
    hint = f"The block has {copies} copies of {name}. Each pair takes one encoder and one decoder."
    doubled = f"A device serves two copies of {name}, and each split above it halves the copies."
    return Blank(name, copies, hint, ((copies // 2, _HALVED), (2 * copies, doubled)))


class _OnErasures(Task):
    #: The distance between the erasure probabilities that are drawn, in hundredths.
    SPACING: ClassVar[int] = 5


class ChildZ(_OnErasures):
    """Compute Z down a tree."""

    OPTIONS: ClassVar = {"length": (2, 4, 8)}

    def draw(self, random: Random) -> bool:
        self.erasure = random.randrange(10, 95, self.SPACING) / 100
        self.z = full_tree(self.length).erasures(self.erasure)
        return self.erasure != 0.5  # the lessons' own example

    def givens(self) -> dict[str, Any]:
        return {"length": self.length, "erasure": self.erasure}

    def prompt(self) -> str:
        return (
            f"W erases with probability Z = {self.erasure}. Fill in the Z of each child, to three decimals."
        )

    def picture(self) -> Picture:
        def fill(vertex: Vertex, box: Box) -> Box:
            return box._replace(look="plain", text="" if vertex.path else figure(self.erasure))

        return tree(full_tree(self.length), fill)

    def key(self) -> Blanks:
        praise = "The two children always average to their parent's Z, so a split loses nothing."
        return Blanks(tuple(z_blank(path, self.z[path[:-1]]) for path in self.z if path), praise)


class FrozenSet(_OnErasures):
    """Choose the frozen set."""

    OPTIONS: ClassVar = {"length": (8, 4, 16, 32)}

    def draw(self, random: Random) -> bool:
        self.erasure = random.randrange(30, 75, self.SPACING) / 100
        self.bits = random.randint(self.length // 4, 3 * self.length // 4)
        self.code = Code.classical(self.length, self.bits, self.erasure)
        self.z = self.code.erasures(self.erasure)
        ranked = sorted(self.z[leaf.path] for leaf in self.code.leaves)
        return ranked[self.bits] - ranked[self.bits - 1] > 0.001

    def givens(self) -> dict[str, Any]:
        return {"length": self.length, "bits": self.bits, "erasure": self.erasure}

    def prompt(self) -> str:
        return (
            f"Each box shows its Z. Tap leaves to freeze them, so that the rest carry "
            f"{counted(self.bits, 'message bit')} as safely as they can."
        )

    def picture(self) -> Picture:
        def fill(vertex: Vertex, box: Box) -> Box:
            z = figure(self.z[vertex.path])
            if vertex.role == "split":
                return box._replace(text=z)
            return box._replace(look="utilized", text=f"U {z}", chosen=("frozen", f"F {z}"))

        return tree(full_tree(self.length), fill)

    def key(self) -> Choice:
        count = self.length - self.bits
        paths = sorted((leaf.path for leaf in self.code.leaves), key=self.z.__getitem__, reverse=True)
        names = tuple(map(label, paths))
        size = f"Each leaf that is not frozen carries one bit, and the message has {self.bits}. Freeze"
        backward = "You froze the best leaves. Z is the chance of an erasure, so a large Z is bad."
        worse = "{} would carry a bit, though its Z of {} is larger than that of a leaf that you froze."
        bound = figure(self.code.union_bound(self.erasure))
        cases = (
            Case(Verdict(False, f"{size} more."), most=count - 1),
            Case(Verdict(False, f"{size} fewer."), least=count + 1),
            Case(Verdict(False, backward), has=names[-count:]),
            *(
                Case(_wrong(path, worse.format(label(path), figure(self.z[path]))), lacks=(label(path),))
                for path in paths[:count]
            ),
            Case(Verdict(True, f"The Z of the other leaves add up to {bound}, and no choice gives less.")),
        )
        return Choice(names, cases)


class Grow(_OnErasures):
    """Apply the rule to a tree."""

    OPTIONS: ClassVar = {"length": (8, 4, 16, 32)}

    @classmethod
    def of(cls, erasure: float, depth: int, epsilon: float) -> Self:
        """The instance with these givens."""
        task = cls.__new__(cls)
        task.options = {"length": 1 << depth}
        task._grow(erasure, epsilon)
        return task

    def _grow(self, erasure: float, epsilon: float) -> None:
        self.erasure, self.depth, self.epsilon = erasure, self.length.bit_length() - 1, epsilon
        self.threshold = epsilon / self.length
        self.code = Code.grow(erasure, self.depth, epsilon)
        self.z = full_tree(self.length).erasures(erasure)

    def draw(self, random: Random) -> bool:
        self._grow(random.randrange(15, 90, self.SPACING) / 100, random.choice((0.16, 0.32, 0.4, 0.8)))
        clear = all(abs(min(z, 1 - z) - self.threshold) > 0.001 for z in self.z.values())
        return clear and self.code.length == self.length > len(self.code.leaves) and self.code.bits > 0

    def givens(self) -> dict[str, Any]:
        return {"erasure": self.erasure, "depth": self.depth, "epsilon": self.epsilon}

    def prompt(self) -> str:
        return (
            f"Grow the tree by the rule, with n = {self.depth} and the threshold {figure(self.threshold)}. "
            "Each box shows its Z. Tap a box to split it, and again to undo that."
        )

    def picture(self) -> Picture:
        def fill(vertex: Vertex, box: Box) -> Box:
            z = figure(self.z[vertex.path])
            return box._replace(look="plain", text=z, chosen=("split", z) if vertex.role == "split" else None)

        picture = tree(full_tree(self.length), fill)
        picture.choosing = "shows"
        return picture

    def key(self) -> Choice:
        cases, limit = [], figure(self.threshold)
        for path, role, *_ in self.code.vertices():
            name, z = label(path), self.z[path]
            if role == "split":
                words = f"{name} is undecided: its Z of {figure(z)} is more than {limit} from both 0 and 1."
                cases.append(Case(_wrong(path, words), lacks=(name,)))
            elif len(path) < self.depth:
                words = f"{name} needs no split: its Z of {figure(z)} is within {limit} of {round(z)}."
                cases.append(Case(_wrong(path, words), has=(name,)))
        full = full_tree(self.length)
        praise = f"This tree needs {self.code.devices} devices, where the full tree needs {full.devices}."
        return Choice(tuple(map(label, splits(full))), (*cases, Case(Verdict(True, praise))))


class Prune(Task):
    """Prune a tree as far as it goes without changing its codewords."""

    OPTIONS: ClassVar = {"length": (8, 4, 16, 32)}

    @classmethod
    def of(cls, code: Code) -> Self:
        """The instance on this tree."""
        task = cls.__new__(cls)
        task.options, task.code, task.pruned = {"length": code.length}, code, code.prune()
        return task

    def draw(self, random: Random) -> bool:
        self.code = some_code(random, self.length, spread=0.7)
        self.pruned = self.code.prune()
        return self.pruned != self.code and self.pruned.length == self.length

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code)}

    def prompt(self) -> str:
        return "Tap a split to prune it. Prune as much as you can without changing the codewords."

    def picture(self) -> Picture:
        def fill(vertex: Vertex, box: Box) -> Box:
            if vertex.role == "split":
                return box._replace(text="split", chosen=("split", "pruned"))
            return box._replace(text=_role(vertex))

        return tree(self.code, fill)

    def key(self) -> Choice:
        mixed = "{} has both frozen and utilized leaves under it. One leaf in their place changes the code."
        cases = [
            Case(_wrong(path, mixed.format(label(path))), has=(label(path),)) for path in splits(self.pruned)
        ]
        for path, role, *_ in self.pruned.leaves:
            if path in splits(self.code):
                words = f"More can go: every leaf under {label(path)} is {role}."
                cases.append(Case(_wrong(path, words), lacks=(label(path),)))
        praise = f"The same codewords now take {self.pruned.devices} devices instead of {self.code.devices}."
        return Choice(tuple(map(label, splits(self.code))), (*cases, Case(Verdict(True, praise))))


class Devices(Task):
    """Count the devices of a pruned tree."""

    OPTIONS: ClassVar = {"length": (8, 4, 16, 32)}
    _TOTAL = "the total"

    def draw(self, random: Random) -> bool:
        self.code = some_code(random, self.length, spread=0.7).prune()
        return self.code.length == self.length > len(self.code.leaves)

    def givens(self) -> dict[str, Any]:
        return {"code": str(self.code)}

    def prompt(self) -> str:
        return (
            f"This code has N = {self.length} channels. At each split, fill in how many devices it takes, "
            "encoders and decoders together. Then give the total."
        )

    def picture(self) -> Picture:
        picture = tree(self.code, lambda vertex, box: box._replace(text=_role(vertex)))
        y, x = len(self.code.leaves) + 0.7, max(box.x for box in picture.boxes if box.name)
        picture.boxes += [note(x - 2, y, 1.4, "Total"), cell(x, y, 2.4, "plain", name=self._TOTAL)]
        return picture

    def key(self) -> Blanks:
        code = self.code
        blanks = [devices_blank(path, self.length >> len(path)) for path in splits(code)]
        full = self.length * code.depth
        totals = (
            (code.devices // 2, _HALVED),
            (full, "That is the full tree's count. A leaf takes no devices."),
        )
        blanks.append(Blank(self._TOTAL, code.devices, "Add up the devices of all the splits.", totals))
        mean = figure(float(code.expected_tau))
        return Blanks(tuple(blanks), f"That is N times the mean depth, {mean}. The full tree takes {full}.")
