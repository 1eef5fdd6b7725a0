"""The debugger's commands. Each takes the rest of its line and gives the text to print."""

import re
import textwrap
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from operator import attrgetter

from automata.debugger import picture, views
from automata.debugger.breakpoints import FORMS, Breakpoint, parse_automaton, parse_breakpoint
from automata.debugger.panels import panel_of
from automata.diagnosis.explanation import explain
from automata.engine.activation import Activation
from automata.records.record import Record
from circuits.support.errors import InputError, quote
from circuits.support.text import values
from circuits.support.text.words import abridge, count

HELP = f"""\
next [COUNT] [ticks]     n  forward by activations, or by ticks
back [COUNT] [ticks]     b  the same, backward
tick [COUNT]             t  forward by ticks
goto STEP | start | end  g  to a step
break [WHERE]               set a breakpoint, or list them
delete                      remove all breakpoints
continue [WHERE]         c  to the next breakpoint, or to WHERE, or to the end
show [AUTOMATON]         s  what it keeps, and what is on each of its ports
why [AUTOMATON [PORT]]   w  why that wire holds its symbol
explain                  e  why the block fails
draw                     d  the circuit again
{{panel}}help                     h  this list
quit                     q  leave

An empty line repeats the last move, and Tab completes a word.
With no AUTOMATON, the active one is meant.
WHERE is {FORMS}."""

_MOST_NARRATED = 8
_ALIASES = {"?": "help", "exit": "quit", "step": "next"}
_TICK = attrgetter("tick")


def wrapped(line: str, columns: int) -> list[str]:
    """Wrap a long line at the terminal's edge, and keep the stems of a tree beside the rest of it."""
    width = max(columns, 80) - 1
    if len(line) <= width:
        return [line]
    stems = re.sub("[^│├└ ].*", "", line).replace("├", "│").replace("└", " ")
    return textwrap.wrap(line, width, subsequent_indent=stems + "  ", break_on_hyphens=False)


class Session:
    """A position in a record, and the breakpoints.

    >>> from automata import Block
    >>> from circuits import Code
    >>> session = Session(Record(Block(Code("2FU"), "1", [0])))
    >>> print(session.execute("continue ?").splitlines()[-2])
    step 4/10, tick 3: channel 0 erases x = 1 and sends ?
    """

    def __init__(self, record: Record) -> None:
        self.record = record
        self.panel = panel_of(record)
        self.step = 0
        self.breakpoints: list[Breakpoint] = []
        self.terminal: tuple[int, int] | None = None  # the columns and rows that a screen should fit
        self._last_move = "next"
        self.commands: dict[str, Callable[[str], str | None]] = {
            "next": self._next,
            "back": lambda rest: self._next(rest, direction=-1),
            "tick": lambda rest: self._next(rest + " ticks"),
            "goto": self._goto,
            "continue": self._continue,
            "show": self._show,
            "why": self._why,
            "explain": lambda _: str(explain(record.result)),
            "draw": lambda _: self.screen(),
            "help": lambda _: (
                HELP.format(panel=self.panel.help)
                + "\nIt may also be `pass`, for the start of each further pass." * (record.result.passes > 1)
                + f"\nIn the picture: {picture.legend(record)}."
            ),
            "quit": lambda _: None,
            "break": self._break,
            "delete": self._delete,
            **{name: partial(self._of_panel, command) for name, command in self.panel.commands.items()},
        }

    def execute(self, line: str) -> str | None:
        """Carry out one line. None means quit; a mistake raises InputError and changes nothing."""
        word, _, rest = " ".join((line.strip() or self._last_move).split()).partition(" ")
        name = self.command(word)
        answer = self.commands[name](rest)
        if name in ("next", "back", "tick", "continue"):
            self._last_move = f"{name} {rest}"
        return answer

    def command(self, word: str) -> str:
        """The command that a word names or begins."""
        word = _ALIASES.get(word.lower(), word.lower())
        if name := next((name for name in self.commands if name.startswith(word)), None):
            return name
        near = get_close_matches(word, [*self.commands, *_ALIASES], n=1)
        guess = f"did you mean `{_ALIASES.get(near[0], near[0])}`? " if near else ""
        raise InputError(f"there is no command {quote(word)}; {guess}`help` lists them")

    def screen(self, since: int | None = None, remark: str = "") -> str:
        """The picture, if the code is small, and the story of the steps after `since`."""
        record, step = self.record, self.step
        drawn = self._drawn()
        first = step - 1 if since is None or not 0 < step - since <= _MOST_NARRATED else since
        told = record.activations[max(first, 0) : step]
        story = [f"step {each.step}/{len(record)}, {self._when(each)}: {each.narration}" for each in told]
        lines = []
        if step == 0:
            lines.append(f"step 0/{len(record)}: nothing has moved yet")
        if step == len(record):
            error, decoded = record.result.block_error, abridge(record.result.decoded) or "the empty message"
            lines.append(f"BlockError: {error}. Try `explain`." if error else f"The end: {decoded} arrived.")
        lines += [remark] if remark else []
        while drawn and len(story) > 1 and not self._fits([*drawn, *story, *lines]):
            del story[0]
        if self.panel.commands and not self._fits([*drawn, *story, *lines]):
            if step == len(record):
                story = []  # the ending matters more
            else:
                drawn, lines = self._drawn(low=True), []
        return "\n".join([*drawn, *story, *lines])

    def _when(self, activation: Activation) -> str:
        passes = self.record.result.passes
        return f"pass {activation.pass_number}/{passes}, " * (passes > 1) + f"tick {activation.tick}"

    def _drawn(self, low: bool = False) -> list[str]:
        """The picture, if the code is small, and the panel."""
        record, step, panel = self.record, self.step, self.panel
        drawn = picture.picture(record, step, panel, low) if picture.can_draw(record) else ""
        return [*drawn.splitlines(), *panel.rows(step)]

    def _fits(self, lines: list[str]) -> bool:
        """Whether the terminal shows all these lines above its prompt."""
        if self.terminal is None:
            return True
        columns, rows = self.terminal
        return sum(len(wrapped(line, columns)) for line in lines) < rows

    def _of_panel(self, command: Callable[[str, int], str | None], rest: str) -> str:
        return command(rest, self.step) or self.screen()

    def _move(self, step: int, remark: str = "") -> str:
        since, self.step = self.step, max(0, min(step, len(self.record)))
        return self.screen(since, remark)

    def _next(self, rest: str, direction: int = 1) -> str:
        words = rest.lower().split()
        numbers = [word for word in words if word not in ("tick", "ticks", "activation", "activations")]
        distance = direction * (values.typed_whole(" ".join(numbers), "the count") if numbers else 1)
        if "tick" not in rest.lower() or distance == 0:
            return self._move(self.step + distance)
        # Moves by tick end on the last activation of a tick. Finishing the current tick counts as one.
        steps = self.record.activations
        if direction > 0:
            tick = steps[min(self.step, len(steps) - 1)].tick + distance - 1
            return self._move(bisect_right(steps, tick, key=_TICK))
        return self._move(bisect_left(steps, steps[max(self.step - 1, 0)].tick + distance + 1, key=_TICK))

    def _goto(self, rest: str) -> str:
        named = {"start": 0, "end": len(self.record)}
        step = named[rest.lower()] if rest.lower() in named else values.typed_whole(rest, "the step")
        return self._move(values.whole(step, "the step", most=len(self.record)))

    def _break(self, rest: str) -> str:
        if rest:
            self.breakpoints.append(parse_breakpoint(self.record, rest))
        return "Breakpoints: " + ("; ".join(each.title for each in self.breakpoints) or "none") + "."

    def _delete(self, rest: str) -> str:
        if rest:
            raise InputError("`delete` removes all breakpoints, and takes nothing after it")
        removed, self.breakpoints = len(self.breakpoints), []
        return f"Removed {count(removed, 'breakpoint')}."

    def _continue(self, rest: str) -> str:
        stops = [parse_breakpoint(self.record, rest)] if rest else self.breakpoints
        for activation in self.record.activations[self.step :] if stops else ():
            for stop in stops:
                if stop.hits(activation):
                    return self._move(activation.step, f"Stopped at {stop.title}.")
        return self._move(len(self.record), "No breakpoint was met on the way." if stops else "")

    def _show(self, rest: str) -> str:
        return views.show(self.record, self._automaton(rest), self.step, self.panel.reader(self.step))

    def _why(self, rest: str) -> str:
        name, _, port = rest.rpartition(" ")
        if re.fullmatch(r"[a-z_]{3,}", port.lower()) and port.lower() not in (
            "channel",
            "encoder",
            "decoder",
        ):
            return views.why(self.record, self._automaton(name), port.lower(), self.step)
        return views.why(self.record, self._automaton(rest), None, self.step)

    def _automaton(self, text: str) -> str:
        if text:
            return parse_automaton(self.record, text)
        if self.step == 0:
            raise InputError("no automaton is active yet; name one, such as channel:0")
        return self.record.activations[self.step - 1].automaton
