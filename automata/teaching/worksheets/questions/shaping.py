"""Growing a tree and pruning one. The student lists the splits by number, so no blank betrays the shape."""

from abc import abstractmethod
from functools import cached_property

from automata.teaching.tasks import trees as tasks
from automata.teaching.tasks.pictures import ROLES, label
from automata.teaching.tasks.task import figure
from automata.teaching.worksheets.blanks import Filled, ask
from automata.teaching.worksheets.pictures import tree
from automata.teaching.worksheets.questions.base import Blank, sheet_code
from automata.teaching.worksheets.questions.reading import NONE, written
from automata.teaching.worksheets.questions.steps import Step, Values, says
from automata.teaching.worksheets.questions.trees import (
    DEVICES_RULE,
    TAU_RULE,
    FromTask,
    bare_tree,
    mean_depth,
)
from circuits import Code
from circuits.support.text.values import probability, whole


class _Shaping(FromTask):
    """The student chooses which splits of a full tree to have, and counts the devices of that choice."""

    @property
    @abstractmethod
    def _task(self) -> tasks.Grow | tasks.Prune:
        """The course's task with these givens, whose key tells what is wrong with a choice."""

    @property
    @abstractmethod
    def _trees(self) -> tuple[Code, Code]:
        """The tree that is shown, and the right one."""

    @abstractmethod
    def _tapped(self, splits: set[str]) -> set[str]:
        """The splits that one would tap in the course's task, to leave these."""

    @cached_property
    def _paths(self) -> list[str]:
        """The vertices by their numbers, which go column by column."""
        return sorted((vertex.path for vertex in self._trees[0].vertices()), key=len)

    def _numbers(self, paths: list[str]) -> frozenset[int]:
        return frozenset(map(self._paths.index, paths))

    @cached_property
    def _right(self) -> frozenset[int]:
        return self._numbers(tasks.splits(self._trees[1]))

    def _splits(self, values: Values) -> list[str]:
        """The splits that later steps are marked from: the student's, if they include half the right ones."""
        own = values[f"{self.name}.splits"]
        followed = own if 2 * len(own & self._right) >= len(self._right) else self._right
        return [self._paths[number] for number in followed]

    def _why_not(self, values: Values, given: frozenset[int]) -> tuple[str, str]:
        chosen = {self._paths[number] for number in given}
        if leaves := chosen.difference(tasks.splits(self._trees[0])):
            return (
                "splitting a leaf",
                f"{self._named(min(leaves))} is at the greatest depth, so it is no split.",
            )
        if orphans := {path for path in chosen if path and path[:-1] not in chosen}:
            rule = f"{self._named(min(orphans, key=len))} is in the tree only if its parent is a split."
            return "a split under a leaf", rule
        verdict = self._task.judge(map(label, self._tapped(chosen)))
        path = next(path for path in self._paths if label(path) == verdict.at)
        kind = "a split too many" if path in chosen else "a split too few"
        return kind, verdict.words.replace(label(path), self._named(path), 1)

    def _named(self, path: str) -> str:
        return f"{label(path)} (#{self._paths.index(path)})"

    def _shape(self) -> Step:
        blank = Blank(f"{self.name}.splits", "the splits", "channels", len(self._paths), (NONE,))
        return Step(blank, lambda values: self._right, self._why_not)

    def _counts(self) -> list[Step]:
        length = self._trees[0].length
        rule = f"A split at depth d takes N/2ᵈ devices, with N = {length}. Add that up over the splits."
        devices = Step(
            Blank(f"{self.name}.devices", "the number of devices", "whole"),
            lambda values: sum(length >> len(path) for path in self._splits(values)),
            says("counting a tree's devices", rule),
        )
        return [devices, mean_depth(self.name, devices.blank.id, self._trees[1])]

    @property
    def answer(self) -> str:
        return written(self._right)

    def _page(self, title: str, texts: dict[str, str], words: list[str], filled: Filled | None) -> str:
        draw = bare_tree if isinstance(self._task, tasks.Grow) else tree
        cells: dict[str, Blank | str] = {
            path: f"#{number} {texts.get(path, '')}".strip() for number, path in enumerate(self._paths)
        }
        lines = zip([*words, "Devices in all:", "E[τ], to within 0.01:"], self.blanks, strict=True)
        return f"""<p>{DEVICES_RULE} Here N = {self._trees[0].length}. {TAU_RULE}</p>
{draw(self._trees[0], title, cells, filled)}
{"".join(ask(text, blank, filled) for text, blank in lines)}"""


class Grow(_Shaping):
    """The question of growing a tree. Its givens are `erasure`, `depth` and `epsilon`."""

    name, title, POINTS = "grow", "Grow a tree", 3
    TASK = tasks.Grow

    @cached_property
    def _task(self) -> tasks.Grow:
        depth = whole(self.givens["depth"], "depth", 2, 5)
        return tasks.Grow.of(probability(self.givens["erasure"], "erasure"), depth, self.givens["epsilon"])

    @cached_property
    def _trees(self) -> tuple[Code, Code]:
        return tasks.full_tree(self._task.length), self._task.code

    def _tapped(self, splits: set[str]) -> set[str]:
        return splits

    def _utilized(self, values: Values) -> frozenset[int]:
        splits, task = self._splits(values), self._task
        leaves = [path for path in self._paths if path not in splits and (not path or path[:-1] in splits)]
        return self._numbers([path for path in leaves if task.z[path] <= task.threshold])

    @cached_property
    def steps(self) -> list[Step]:
        rule = f"A leaf carries message bits if its Z is at most {figure(self._task.threshold)}."
        utilized = Step(
            Blank("grow.utilized", "the utilized leaves", "channels", len(self._paths), (NONE,)),
            self._utilized,
            says("the utilized leaves", f"{rule} A leaf is a child of a split that is not split itself."),
        )
        return [self._shape(), utilized, *self._counts()]

    def body(self, filled: Filled | None) -> str:
        task = self._task
        texts = {path: f"{z:.3f}" for path, z in task.z.items()}
        words = ["The numbers of the splits:", "The numbers of the utilized leaves:"]
        return f"""<p>Each box shows a channel's number, and the probability Z that it erases. Grow a tree
from the root, #0: split a channel if its Z is more than <b>{figure(task.threshold)}</b> from both 0 and 1,
unless it is in the last column. A channel that you reach and do not split is a leaf. A leaf is
<b>utilized</b>, and carries message bits, if its Z is at most {figure(task.threshold)}.</p>
{self._page("A full tree, with the number and the Z of each channel", texts, words, filled)}"""


class Prune(_Shaping):
    """The question of pruning a tree. Its one given is `code`, a full tree."""

    name, title, POINTS = "prune", "Prune a tree", 3
    TASK = tasks.Prune

    @cached_property
    def _task(self) -> tasks.Prune:
        return tasks.Prune.of(sheet_code(self.givens["code"]))

    @property
    def _trees(self) -> tuple[Code, Code]:
        return self._task.code, self._task.pruned

    def _tapped(self, splits: set[str]) -> set[str]:
        return set(tasks.splits(self._task.code)) - splits

    @cached_property
    def steps(self) -> list[Step]:
        return [self._shape(), *self._counts()]

    def body(self, filled: Filled | None) -> str:
        texts = {leaf.path: ROLES[leaf.role] for leaf in self._task.code.leaves}
        words = ["The numbers of the splits that remain:"]
        return f"""<p>The leaves of this tree are frozen (F) or carry message bits (U), and each box has a
number. To prune a split is to put one leaf in the place of it and of all that is under it. Prune as much as
you can without changing the codewords, and count the devices of the pruned tree.</p>
{self._page("A full tree, with the role of each leaf", texts, words, filled)}"""
