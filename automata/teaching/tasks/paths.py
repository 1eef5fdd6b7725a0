"""The task of list decoding: which paths survive a fork."""

from random import Random
from typing import Any, ClassVar, NamedTuple

from automata.teaching.tasks.judging import Case, Choice, Verdict
from automata.teaching.tasks.pictures import Picture, branch, cell, note
from automata.teaching.tasks.task import Task, figure, listed


class _Path(NamedTuple):
    metric: float
    bits: str
    reason: str  # for its metric


class Paths(Task):
    """Choose the paths that a list keeps at a utilized receiver, under the min-sum metric."""

    OPTIONS: ClassVar = {"list": (2, 4)}

    def draw(self, random: Random) -> bool:
        self.size = self.options["list"]
        self.parents = [f"{number:03b}" for number in random.sample(range(8), self.size)]
        self.metrics = [number / 2 for number in random.sample(range(4 * self.size), self.size)]
        self.llr = [random.randint(1, 9) / 2 * random.choice((-1, 1)) for _ in self.parents]
        self.children = sorted(
            _child(*parent, bit)
            for parent in zip(self.parents, self.metrics, self.llr, strict=True)
            for bit in "01"
        )
        if {path.bits[:-1] for path in self.children[: self.size]} == set(self.parents[: self.size // 2]):
            return False  # the top rows would be right
        return self.children[self.size - 1].metric < self.children[self.size].metric

    def givens(self) -> dict[str, Any]:
        return {"paths": self.parents, "metrics": self.metrics, "llr": self.llr}

    def prompt(self) -> str:
        return (
            f"Each path hears its own LLR, L, and forks. The list has room for {self.size}. "
            "Tap the new paths that it keeps."
        )

    def picture(self) -> Picture:
        headings = {0: "path", 1.9: "metric", 3.8: "L", 6.6: "new path"}
        picture = Picture([note(x, -0.5, 1.9, text) for x, text in headings.items()], [])
        for place, (bits, metric, llr) in enumerate(zip(self.parents, self.metrics, self.llr, strict=True)):
            y = 2 * place + 1
            fork = cell(3.8, y, 1.6, "plain", figure(llr))
            picture.boxes += [
                cell(0, y, 1.6, "frozen", bits),
                cell(1.9, y, 1.6, "plain", figure(metric)),
                fork,
            ]
            for bit, down in (("0", -0.5), ("1", 0.5)):
                child = cell(6.6, y + down, 2.4, "plain", bits + bit, bits + bit)
                picture.boxes.append(child._replace(chosen=("repaired", f"{bits}{bit} ✓")))
                picture.wires.append(branch(fork, child))
        return picture

    def key(self) -> Choice:
        kept, cut = self.children[: self.size], self.children[self.size :]
        room = Verdict(False, f"The list keeps exactly {self.size} paths: those of least metric.")
        cases = [Case(room, most=self.size - 1), Case(room, least=self.size + 1)]
        for metric, bits, reason in reversed(cut):
            words = f"{bits} {reason}, so its metric is {figure(metric)}. A path that you left out has less."
            cases.append(Case(Verdict(False, words, bits), has=(bits,)))
        metrics = listed(figure(path.metric) for path in kept)
        cases.append(Case(Verdict(True, f"Their metrics, {metrics}, are the least.")))
        return Choice(tuple(path.bits for path in self.children), tuple(cases))


def _child(bits: str, metric: float, llr: float, bit: str) -> _Path:
    if (llr < 0) == (bit == "1"):
        return _Path(metric, bits + bit, f"agrees with L = {figure(llr)} and pays nothing")
    return _Path(metric + abs(llr), bits + bit, f"goes against L = {figure(llr)} and pays {figure(abs(llr))}")
