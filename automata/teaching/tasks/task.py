"""What every kind of task has."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from random import Random
from typing import Any, ClassVar

from automata.teaching.tasks.judging import Blanks, Choice, Shape, Verdict
from automata.teaching.tasks.pictures import Picture
from circuits import Code
from circuits.support.errors import InputError, quote


class Task(ABC):
    """One instance of a task. The same seed and options always give the same instance.

    Args:
        seed: Chooses the numbers.
        options: Whole numbers, by the names in `OPTIONS`.
    """

    #: The values that each option may take. The first is its default.
    OPTIONS: ClassVar[dict[str, tuple[int, ...]]] = {}

    def __init__(self, seed: int, /, **options: int) -> None:
        self.require_options(options)
        for name, value in options.items():
            if value not in self.OPTIONS[name]:
                allowed = listed(sorted(self.OPTIONS[name]), "or")
                raise InputError(f"the {name} of this task must be {allowed}, not {value}")
        self.options = {name: allowed[0] for name, allowed in self.OPTIONS.items()} | options
        random = Random(seed)
        while not self.draw(random):
            pass

    @classmethod
    def require_options(cls, names: Iterable[str]) -> None:
        for name in names:
            if name not in cls.OPTIONS:
                offered = f"only {listed(cls.OPTIONS)}" if cls.OPTIONS else "none"
                raise InputError(f"this task has no option {quote(name)}; it takes {offered}")

    @property
    def length(self) -> int:
        return self.options["length"]

    @abstractmethod
    def draw(self, random: Random) -> bool:
        """Draw the numbers, and say whether they make a good task. If they do not, it is called again."""

    @abstractmethod
    def givens(self) -> dict[str, Any]:
        """What the student is told, as plain JSON. It holds no answer."""

    @abstractmethod
    def prompt(self) -> str:
        """What the student is asked."""

    @abstractmethod
    def picture(self) -> Picture:
        """The picture on which the student answers. It holds no answer."""

    @abstractmethod
    def key(self) -> Choice | Blanks | Shape:
        """The right answers, and a hint for each wrong one."""

    def judge(self, answer: Any) -> Verdict:
        """Judge the names that were chosen, or what was put in each blank or vertex, by its name."""
        return self.key().judge(answer)


def listed(items: Iterable[object], joint: str = "and") -> str:
    """
    >>> listed([1]), listed([1, 2, 4], "or")
    ('1', '1, 2 or 4')
    """
    *most, last = map(str, items)
    return f"{', '.join(most)} {joint} {last}" if most else last


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'s' * (count != 1)}"


def figure(number: float) -> str:
    """
    >>> figure(0.12109375), figure(-1.5), figure(0.00001), figure(0.99999)
    ('0.1211', '−1.5', '≈ 0', '≈ 1')
    """
    rounded = round(number, 4) + 0.0
    return "≈ " * (rounded in (0, 1) and rounded != number) + f"{rounded:g}".replace("-", "−")


def some_bits(random: Random, count: int) -> str:
    return "".join(random.choices("01", k=count))


def some_code(random: Random, length: int, spread: float = 0.0) -> Code:
    """A full tree with both roles. The better leaves are utilized, after noise of this size on each Z."""
    full = Code.classical(length, length)
    z = full.erasures(0.5)
    ranking = sorted(range(length), key=lambda leaf: z[full.leaves[leaf].path] + spread * random.random())
    utilized = ranking[: random.randint(1, length - 1)]
    for index, leaf in enumerate(full.leaves):
        if index not in utilized:
            full = full.replace(leaf.path, "F")
    return full
