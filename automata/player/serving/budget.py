"""How much work one request of a class may be, and the lane in which that work is done."""

from contextlib import suppress
from typing import Literal

from automata.choosing.blocks import BlockOptions
from automata.model.decoding.base import Scheme
from automata.player.address import DEEPEST_RULE, most_passes_shown, read_fields, require_player_length
from automata.player.scenes.polarization import GRID
from automata.player.serving.routes import Answers, Question, asked_fields
from automata.player.serving.sharing import shared_form
from circuits import PolarError
from circuits.lengths.fitted import mother_of
from circuits.support import limits
from circuits.support.text import values

#: The largest block length times the decoder's breadth. The slowest such scene takes about a second.
MOST_VALUES = 2**13
_PASS_BREADTH = 3  # what a pass counts as; the slowest scene with passes takes about half of SECONDS
_USUAL_PASSES = 8  # assumed of a decoder that stops by itself; the limit of time stands behind this guess
SECONDS = 5  # of processor time, after which a request is stopped
SHORT_LENGTH, SHORT_BREADTH = 32, 8
ALONE = "`polar-automata serve` on your own machine"

LaneName = Literal["short", "long", "search"]

_KEPT = {values.probability(z, "z") for z in GRID}  # the slider's stops, whose figures a worker keeps


class OverBudgetError(Exception):
    """A request that a class server will not start. Its argument says why."""


class _Long(Exception):
    pass


def lane_of(question: Question, answers: Answers) -> LaneName:
    """Choose the lane for a question, or raise `OverBudgetError`.

    This is quick: it runs no block and builds no long code. A mistake in the address is short work.
    """
    with suppress(PolarError):
        if question.route == "/polarization":
            return "short" if values.probability(question.z, "z") in _KEPT else "long"
        options, is_teachers = _options(question, answers), _is_teachers(question, answers)
        scheme = options.chosen_decoder()
        wants_failure, passes = _wants_failure(question, options), _passes(options)
        is_search = wants_failure and (options.given_channel.erasure is None or not scheme.is_plain)
        slow: LaneName = "search" if is_search else "long"
        if (rule := options.asked_rule) and rule.depth >= limits.DRAWING_LENGTH.bit_length():
            return slow  # N is known only once the tree is grown

        def limit(length: int) -> None:
            require_player_length(length)
            if not is_teachers:
                _require_values(length, scheme, passes, wants_failure)
            # A lesson's page is computed only once, so it need not wait behind the students' long runs.
            is_long = length > SHORT_LENGTH or _values(length, scheme, passes) > SHORT_LENGTH * SHORT_BREADTH
            if _values(length, scheme, passes) > MOST_VALUES or (is_long and not is_teachers):
                raise _Long

        try:
            options.chosen_any(limit)
        except _Long:
            return slow
        if is_search or (scheme.breadth > SHORT_BREADTH and not is_teachers):
            return slow
    return "short"


def require_affordable(question: Question, answers: Answers) -> None:
    """Raise `OverBudgetError` if the code is too long for its decoder, once it is built and edited.

    This catches what `lane_of` cannot know so quickly. It too runs no block.
    """
    if question.route == "/polarization":
        return
    with suppress(PolarError):  # the answer itself explains a mistake
        options = _options(question, answers)
        scheme, passes = options.chosen_decoder(), _passes(options)
        if _values(limits.DRAWING_LENGTH, scheme, passes) <= MOST_VALUES or _is_teachers(question, answers):
            return
        if (rule := options.asked_rule) and rule.depth > DEEPEST_RULE:
            return
        code = mother_of(options.chosen_any(require_player_length))
        _require_values(code.length, scheme, passes, _wants_failure(question, options))
        name, _, vertex = question.edit.partition(":")
        if name == "split":
            require_player_length(length := code.split(vertex).length)
            _require_values(length, scheme, passes, wants_failure=False)


def _options(question: Question, answers: Answers) -> BlockOptions:
    fields = asked_fields(question.query, answers.start, answers.catalogue)
    return BlockOptions.from_address(fields, lambda _: None)


def _wants_failure(question: Question, options: BlockOptions) -> bool:
    return options.until_error or question.edit.partition(":")[0] == "fail"


def _is_teachers(question: Question, answers: Answers) -> bool:
    """Whether this asks for the opening scene or a lesson's page, just as the teacher set it up."""
    if question.route != "/scene" or (shared := shared_form(question, answers)) is None:
        return False
    return set(read_fields(shared.query)) in (set(), {"lesson"}, {"lesson", "page"})


def _passes(options: BlockOptions) -> int:
    return options.chosen_decoder().most_passes(options.given_channel.erases) or _USUAL_PASSES


def _values(length: int, scheme: Scheme, passes: int) -> int:
    """The work of a scene, in the units of `MOST_VALUES`."""
    return length * scheme.breadth * (1 if passes == 1 else _PASS_BREADTH * passes)


def _require_values(length: int, scheme: Scheme, passes: int, wants_failure: bool) -> None:
    if _values(length, scheme, passes) <= MOST_VALUES:
        return
    if passes > 1:
        most = min(MOST_VALUES // (length * scheme.breadth * _PASS_BREADTH), most_passes_shown(length))
        alone = f", or run {ALONE}" * (passes <= most_passes_shown(length))
        raise OverBudgetError(
            f"{passes:,} passes at N = {length} are past the budget of one request in a class; "
            f"choose at most {most:,}{alone}"
        )
    alone = f", or run {ALONE}"
    try:
        if wants_failure:  # a search uses the batch engine
            scheme.require_batch_length(length)
    except PolarError:
        alone = ""
    asked, allowed = map(scheme.breadth_words.format, (scheme.breadth, f"at most {MOST_VALUES // length}"))
    raise OverBudgetError(
        f"{asked} at N = {length} is past the budget of one request in a class; choose {allowed}{alone}"
    )


def overrun(lane: LaneName, seconds: float) -> str:
    """The refusal of a request in this lane that was stopped after so many seconds of processor time."""
    budget = f"at the budget of one request in a class, {seconds:g} s of computing"
    if lane == "search":
        return f"the search for a failing block was stopped {budget}; try a noisier channel, or run {ALONE}"
    return f"this run was stopped {budget}; try a smaller code or a simpler decoder, or run {ALONE}"
