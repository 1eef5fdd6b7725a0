"""Using the player as a reader does, and reading off what is painted on its canvas."""

from collections import Counter

from circuits.drawing.layout import SIZES, STUB, Layout

# Notes every piece of text of the last picture. Each picture starts by setting the transform.
_WATCH = """{
  window.painted = [];
  const canvas = CanvasRenderingContext2D.prototype;
  const { fillText, setTransform } = canvas;
  canvas.setTransform = function (...values) { window.painted = []; setTransform.apply(this, values); };
  canvas.fillText = function (text, x, y, room) {
    painted.push({ text, x, y, font: this.font });
    fillText.call(this, text, x, y, room);
  };
}"""
_WITH_STAGE = """async (given) => {
  const { stage } = await import("player/main.js");
  const { camera } = stage;
  await new Promise(requestAnimationFrame);
  await new Promise(requestAnimationFrame);
  return BODY;
}"""
_PIXEL = """(canvas, x, y) => {
  const copy = new OffscreenCanvas(1, 1).getContext("2d");
  copy.drawImage(canvas, -x, -y);
  return [...copy.getImageData(0, 0, 1, 1).data];
}"""


class Reader:
    def __init__(self, page):
        self.page, self.console = page, []
        page.set_default_timeout(15_000)
        page.add_init_script(_WATCH)
        page.on("console", lambda message: self.console.append(message.text))
        page.on("pageerror", lambda error: self.console.append(str(error)))

    def open(self, url):
        self.leave()
        self.page.goto(url)
        self.page.wait_for_selector("#narration:not(:empty)", state="attached")
        self.settle()

    def leave(self):
        """Whoever opens the next page is a new student, with no progress."""
        if self.page.url != "about:blank":
            self.page.evaluate("() => { try { localStorage.clear(); } catch {} }")
            self.page.goto("about:blank")

    def settle(self):
        self.page.wait_for_selector("#stage:not([aria-busy=true])", state="attached")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)
            self.settle()

    def use(self, control):
        """A control or its selector, once the menu that it may be in is open."""
        control = self.page.locator(control) if isinstance(control, str) else control
        if menu := control.evaluate("(control) => control.closest('.menu:not(:popover-open)')?.id"):
            self.page.click(f"[popovertarget={menu}]")
        return control

    def click(self, name):
        named = self.page.get_by_role("button", name=name, exact=True)
        in_menu = self.page.locator(".menu").get_by_role("button", name=name, exact=True, include_hidden=True)
        self.use(named.or_(in_menu)).click()
        self.settle()

    def text(self, name):
        return self.page.text_content(f"#{name}")

    @property
    def step(self):
        return int(self.page.input_value("#scrubber"))

    def wait_for_address(self, part):
        for _ in range(300):
            if part in self.page.evaluate("location.hash"):
                return
            self.page.wait_for_timeout(50)
        raise AssertionError(f"{part} is not in {self.page.url}")

    def stage(self, expression, given=None):
        return self.page.evaluate(_WITH_STAGE.replace("BODY", expression), given)

    def where(self, code, name):
        """The place of an automaton on the canvas."""
        node = Layout(code).nodes[name]
        return self.stage("({ x: camera.screenX(given[0]), y: camera.screenY(given[1]) })", [node.x, node.y])

    def where_written(self, text):
        return self.stage(
            "painted.filter(({ text }) => text === given).map(({ x, y }) => ({ x, y: y - 4 }))[0]", text
        )

    def click_at(self, position):
        self.page.click("#canvas", position=position)
        self.settle()

    def colour_at(self, x, y):
        pixel = self.stage(f"({_PIXEL})(stage.canvas, ...given)", [round(x), round(y)])
        return "#" + bytes(pixel[:3]).hex()

    def painted_state(self, code):
        """The symbols that rest on wires, by edge, and what decoders keep, as they are painted."""
        bold = "painted.filter(({ font, x }) => font.includes('bold') && x > camera.view.left)"
        marks = self.stage(f"{bold}.map(({{ text, x, y }}) => [text, ...camera.layoutPoint(x, y)])")
        layout, wires, kept = Layout(code), Counter(), Counter()
        for text, x, y in marks:
            for source, target, points in layout.tracks:
                pins = {(source, target): (points[-1], -STUB), (target, source): (points[0], STUB)}
                for edge, ((pin_x, pin_y), shift) in pins.items():
                    if abs(pin_x + shift - x) < 0.09 and abs(pin_y - y) < 0.3:
                        wires[edge, text] += 1
            for name, node in layout.nodes.items():
                if "=" in text and abs(node.x - x) < 0.1 and abs(node.y - y) < SIZES["decoder"][1] / 2:
                    kept[name, text] += 1
        return wires, kept
