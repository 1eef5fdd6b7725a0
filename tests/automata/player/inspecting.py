"""Reading a lesson in a course file as a student does, and telling its author what does not work."""

import re
from functools import partial
from pathlib import Path

SIZES = {"laptop": (1280, 720), "phone": (390, 844)}

_SCRIPT = Path(__file__).with_suffix(".js").read_text("utf-8")
# A verb asks for an action where it starts a sentence or a clause, so "each step" and "a click" do not.
_ASKS = re.compile(
    r"(?:^|[,:;] |\b(?:and|or|then|now|can|may|to) )"
    r"(click|tap|press|drag|slide|move|step|play|apply(?= the repair)|^erase|^flip)\b(?=(.*))",
    re.IGNORECASE,
)
_ON_STAGE = {
    "channel": r"channels?|#\d+",
    "sender": r"senders?|message bits?",
    "vertex": r"vertex|vertices|leaf|leaves|tree|root|W[♭♯]+",
}
_KEYS = {"→": "ArrowRight", "←": "ArrowLeft", "Space": "Space"}
_LIVE_ONLY = r"\b(Set up|New block|Failing block|Save page|Save trace)\b"
_TURNS_THE_PAGE = ("Next", "Back", "Leave")


class Inspector:
    def __init__(self, page, file):
        self.page = page
        page.goto(file.as_uri())
        page.wait_for_selector("#narration:not(:empty)", state="attached")
        page.evaluate(f"() => {{ {_SCRIPT} }}")

    def faults(self, pages):
        """Of these pages of a lesson, each with its page and its screen."""
        found = []
        for screen, (width, height) in SIZES.items():
            self.page.set_viewport_size({"width": width, "height": height})
            for page in pages:
                self._open(page)
                faults = self.page.evaluate("inspecting.faults()") + list(self._failed_actions(page))
                where = f"{page.lesson} {page.place} ({page.heading}), on a {screen}"
                found += [f"{where}: {fault}" for fault in faults]
        return found

    def _open(self, page):
        self.page.mouse.move(0, 0)
        self.page.evaluate("(place) => inspecting.open(...place)", [page.lesson, page.place])

    def _failed_actions(self, page):
        for sentence in re.split(r"(?<=[.?!])\s+", page.text):
            if re.search(r"live player|polar-automata serve", sentence):
                continue
            if live := re.search(_LIVE_ONLY, sentence):
                yield f"“{sentence}”: a course file has no {live[1]}; say that it needs the live player"
                continue
            for verb, rest in _ASKS.findall(sentence):
                action = None if page.task else self._action(verb.lower(), rest, page.text)
                if fault := self._try(action, page) if callable(action) else action:
                    yield f"“{sentence}”: {fault}"

    def _try(self, action, page):
        before = self.page.evaluate("inspecting.state()")
        action()
        after = self.page.evaluate("inspecting.state()")
        refusal = self.page.text_content("#problem-text")
        self.page.keyboard.press("Escape")
        self._open(page)
        if refusal:
            return f"the course file refuses: {refusal}"
        return "doing so changes nothing" if before == after else None

    def _action(self, verb, rest, text):
        """A function that does what the words ask, or why none can, or None if they ask nothing."""
        if verb in ("drag", "slide", "move"):
            return self._slide(rest) if verb != "move" or re.search(r"slider|^ [nZ]\b", rest) else None
        if verb in ("step", "play") or re.match(" [›‹]", rest):
            if not self.page.is_visible("#forward"):
                return "there are no step buttons; add controls to show:"
            button = "play" if verb == "play" else "back" if re.match(" (back|‹)", rest) else "forward"
            return lambda: self.page.click(f"#{button}")
        if key := next((key for sign, key in _KEYS.items() if rest.startswith(f" {sign}")), None):
            return lambda: self.page.keyboard.press(key)
        return self._click(" Apply" * (verb == "apply") + rest, text)

    def _slide(self, rest):
        named = re.search(r"\b[nZ]\b", rest)
        part = f"[data-part={named[0].lower()}]" if named else "body"
        slider = self.page.locator(f"{part} input[type=range]:visible").first
        if not slider.count():
            return "that slider is not on screen; add n, z or controls to show:"
        return lambda: slider.press("End" if slider.input_value() == "0" else "ArrowLeft")

    def _click(self, rest, text):
        buttons = self.page.locator("button:visible:not(#reach *, #lesson-text *)")
        for place, label in enumerate(buttons.all_inner_texts()):
            if len(label) > 2 and label.strip() in rest[: len(label) + 16]:
                return None if label.startswith(_TURNS_THE_PAGE) else buttons.nth(place).click
        if re.search(r"\b(bold|terms?|words?)\b", rest):
            term = self.page.locator("#lesson-text :is(button, [role=button])").first
            return term.click if term.count() else "the page has no term to tap"
        # In "click one", the object is whatever the page last spoke of.
        earlier = " ".join(reversed(text[: text.rfind(rest)].split()))
        for words in (
            rest,
            earlier * bool(re.match(r" (one|it|them|any|another|a second|a third|and|to)\b", rest)),
        ):
            named = [
                (at.start(), kind) for kind, names in _ON_STAGE.items() if (at := re.search(names, words))
            ]
            if named:
                kind = min(named)[1]
                point = self.page.evaluate("(kind) => inspecting.pointOf(kind)", kind)
                return partial(self.page.mouse.click, *point) if point else f"no {kind} is on screen"
        return "nothing on screen has that name; name a channel, or a button by its label, and show its part"
