"""Questions on a tree: its Z, its frozen set and its devices. The course's tasks draw their numbers."""

from functools import cached_property
from random import Random
from typing import TYPE_CHECKING, Any, ClassVar, Self

from automata.teaching.tasks import pictures as boxes
from automata.teaching.tasks import trees as tasks
from automata.teaching.tasks.pictures import ROLES, label
from automata.teaching.tasks.task import Task, counted, figure
from automata.teaching.worksheets.blanks import Filled, ask
from automata.teaching.worksheets.pictures import task_picture, tree
from automata.teaching.worksheets.questions.base import LONGEST, Blank, sheet_code
from automata.teaching.worksheets.questions.reading import written
from automata.teaching.worksheets.questions.steps import Step, Values, Worked, says
from circuits import Code
from circuits.code import Vertex
from circuits.support.text.values import probability, whole

if TYPE_CHECKING:
    from automata.teaching.worksheets.dealing import Hand

DEVICES_RULE = """A block has N copies of the root W, and each split halves the number of copies. A split
takes one encoder and one decoder for each pair of its copies, and a leaf takes none."""
TAU_RULE = (
    "Let τ be the number of encoders between a sender and the channels, and E[τ] its mean over all senders."
)


class FromTask(Worked):
    """A question whose givens are those of an instance of one of the course's tasks."""

    TASK: ClassVar[type[Task]]
    LENGTH: ClassVar[int] = 16

    @classmethod
    def draw(cls, random: Random, hand: "Hand", points: float | None = None) -> Self:
        # A class needs more different erasure probabilities than a lesson does.
        finer = type(cls.TASK.__name__, (cls.TASK,), {"SPACING": 1})
        return cls(finer(int(random.random() * 2**53), length=cls.LENGTH).givens(), points)

    def _erasures(self, length: int) -> tuple[Code, dict[str, float]]:
        """The full tree of this length, and its Z on the question's channel."""
        full = tasks.full_tree(whole(length, "length", 2, LONGEST))
        return full, full.erasures(probability(self.givens["erasure"], "erasure"))


def bare_tree(code: Code, title: str, cells: dict[str, Blank | str], filled: Filled | None) -> str:
    """A tree whose leaves are not coloured, since they have no roles yet. `cells` has every vertex's path."""

    def fill(vertex: Vertex, box: boxes.Box) -> boxes.Box:
        cell = cells[vertex.path]
        return box._replace(look="plain", text=cell if isinstance(cell, str) else "")

    blanks = {label(path): cell for path, cell in cells.items() if not isinstance(cell, str)}
    return task_picture(boxes.tree(code, fill), title, blanks, filled)


def mean_depth(name: str, devices: str, code: Code) -> Step:
    """The step from the number of devices, whose id is `devices`, to the E[τ] of `code`.

    Nothing follows from a count of 0, since that takes no work.
    """
    length = code.length
    return Step(
        Blank(f"{name}.expected_tau", "E[τ]", "number"),
        lambda values: (values[devices] or code.devices) / length,
        says("E[τ]", f"There are N·E[τ] devices, so E[τ] is their number divided by N = {length}."),
        tolerance=0.01,
    )


class ChildZ(FromTask):
    """The question of computing Z down a tree. Its givens are `length` and `erasure`."""

    name, title, POINTS = "z", "Compute Z down a tree", 3
    TASK, LENGTH = tasks.ChildZ, 8
    _TOLERANCE = 0.001

    @property
    def known(self) -> Values:
        return {"z.W": self.givens["erasure"]}

    @cached_property
    def steps(self) -> list[Step]:
        _, z = self._erasures(self.givens["length"])
        return [self._step(path, z[path[:-1]]) for path in sorted(z, key=len) if path]

    def _step(self, path: str, exact_parent: float) -> Step:
        def task(values: Values) -> Any:
            """A wrong 0 or 1 would repeat itself down the tree with no work, so nothing follows from one."""
            parent = values[f"z.W{path[:-1]}"]
            if parent in (0, 1) and abs(parent - exact_parent) > 2 * self._TOLERANCE:
                parent = exact_parent
            return tasks.z_blank(path, parent)._replace(tolerance=self._TOLERANCE)

        kind = "the Z of a ♭ child" if path[-1] == "-" else "the Z of a ♯ child"
        return Step(
            Blank(f"z.W{path}", f"the Z of {label(path)}", "number"),
            lambda values: max(-1e6, min(task(values).value, 1e6)),  # wild values must not overflow
            lambda values, given: (kind, task(values).fault(repr(given)) or task(values).hint),
            self._TOLERANCE,
            routine=True,
        )

    @property
    def answer(self) -> str:
        return ", ".join(self.key.values())

    def body(self, filled: Filled | None) -> str:
        erasure = figure(self.givens["erasure"])
        cells: dict[str, Blank | str] = {blank.id.removeprefix("z.W"): blank for blank in self.blanks}
        full = tasks.full_tree(self.givens["length"])
        return f"""<p>The channel W erases with probability <b>Z = {erasure}</b>. A split makes two channels
from two copies of one. The upper child, ♭ or W⁻, is erased when either copy is, and the lower child, ♯ or W⁺,
only when both are. Fill in the Z of each child to three decimals. An answer within {self._TOLERANCE}
counts.</p> {bare_tree(full, "A tree, with a place for each Z", cells | {"": erasure}, filled)}"""


class FrozenSet(FromTask):
    """The question of choosing the frozen set. Its givens are `length`, `bits` and `erasure`."""

    name, title, POINTS = "frozen", "Choose the frozen set", 2
    TASK = tasks.FrozenSet
    _TOLERANCE = 0.002

    @cached_property
    def _z(self) -> dict[str, float]:
        """The Z of each leaf, from the top."""
        full, z = self._erasures(self.givens["length"])
        return {leaf.path: z[leaf.path] for leaf in full.leaves}

    @cached_property
    def steps(self) -> list[Step]:
        exact = list(self._z.values())
        shown, bits = [round(z, 3) for z in exact], whole(self.givens["bits"], "bits", 1, len(exact) - 1)
        leaves = frozenset(range(len(exact)))
        worst = frozenset(sorted(leaves, key=exact.__getitem__)[bits:])

        def is_best(values: Values, given: frozenset[int]) -> bool:
            return sorted(shown[leaf] for leaf in given) == sorted(shown[leaf] for leaf in worst)

        def why_not(values: Values, given: frozenset[int]) -> tuple[str, str]:
            if len(given) != len(worst):
                rule = f"Each leaf that is not frozen carries one bit, so freeze N − K = {len(worst)} leaves."
                return "the size of the frozen set", rule
            kept, frozen = max(leaves - given, key=exact.__getitem__), min(given, key=exact.__getitem__)
            rule = f"Freeze the leaves of largest Z. Leaf {kept} has a larger Z than leaf {frozen}."
            return "freezing a better leaf", rule

        def bound(values: Values, z: list[float] = shown) -> float:
            return sum(z[leaf] for leaf in leaves - values["frozen.leaves"])

        def is_bound(values: Values, given: float) -> bool:
            """A set that freezes everything leaves nothing to add up, so its 0 earns nothing."""
            near = (abs(given - bound(values, z)) <= self._TOLERANCE + 1e-12 for z in (shown, exact))
            return values["frozen.leaves"] != leaves and any(near)

        frozen = Blank("frozen.leaves", "the frozen leaves", "channels", len(exact))
        return [
            Step(frozen, lambda values: worst, why_not, accepts=is_best),
            Step(
                Blank("frozen.bound", "the bound on losing a block", "number"),
                bound,
                says("the union bound", "The bound is the sum of Z over the leaves that carry the message."),
                accepts=is_bound,
            ),
        ]

    @property
    def answer(self) -> str:
        return written(self.values["frozen.leaves"])

    def body(self, filled: Filled | None) -> str:
        full, z = self._erasures(self.givens["length"])
        cells: dict[str, Blank | str] = {path: f"{each:.3f}" for path, each in z.items()}
        cells |= {path: f"#{leaf} {cells[path]}" for leaf, path in enumerate(self._z)}
        return f"""<p>Each box shows the probability Z that its channel erases, and each leaf (bit-channel)
has a number. Freeze leaves so that the rest carry <b>{counted(self.givens["bits"], "message bit")}</b> as
safely as they can. The sum of Z over the rest bounds the probability that a block is lost.</p>
{bare_tree(full, "A tree, with the Z of each channel", cells, filled)}
{ask("The numbers of the frozen leaves:", self.blanks[0], filled)}
{ask(f"The bound, to within {self._TOLERANCE}:", self.blanks[1], filled)}"""


class Devices(FromTask):
    """The question of counting devices. Its one given is `code`, a pruned tree of the student's own."""

    name, title, POINTS = "devices", "Count the devices", 2
    TASK = tasks.Devices
    FILLER_SLIPS = 1  # one slip at the root would excuse a tree full of zeros

    @cached_property
    def _code(self) -> Code:
        return sheet_code(self.givens["code"])

    @cached_property
    def steps(self) -> list[Step]:
        counts = [self._step(path) for path in tasks.splits(self._code)]
        total = Step(
            Blank("devices.total", "the number of devices", "whole"),
            lambda values: sum(values[step.blank.id] for step in counts),
            says("adding up the devices", "Add up the devices of all the splits. A leaf takes none."),
        )
        return [*counts, total, mean_depth(self.name, total.blank.id, self._code)]

    def _step(self, path: str) -> Step:
        task = tasks.devices_blank(path, self._code.length >> len(path))
        return Step(
            Blank(f"devices.W{path}", f"the devices of {label(path)}", "whole"),
            lambda values: values[f"devices.W{path[:-1]}"] / 2 if path else task.value,
            lambda values, given: ("the devices of a split", task.fault(repr(given)) or task.hint),
            routine=True,
        )

    @property
    def answer(self) -> str:
        return written(self.values["devices.total"])

    def body(self, filled: Filled | None) -> str:
        *counts, total, mean = self.blanks
        cells: dict[str, Blank | str] = {leaf.path: ROLES[leaf.role] for leaf in self._code.leaves}
        cells |= {blank.id.removeprefix("devices.W"): blank for blank in counts}
        return f"""<p>This pruned tree is a code with <b>N = {self._code.length}</b> channels. Its leaves are
frozen (F) or carry message bits (U). {DEVICES_RULE} At each split, fill in how many devices it takes,
encoders and decoders together. {TAU_RULE}</p>
{tree(self._code, "A pruned tree, with a place for the devices of each split", cells, filled)}
{ask("Devices in all:", total, filled)}
{ask("E[τ], to within 0.01:", mean, filled)}"""
