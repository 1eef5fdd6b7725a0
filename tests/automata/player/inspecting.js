// What is wrong with the page of a lesson that is on screen, in words for its author. See inspecting.py.

const all = (selector) => [...document.querySelectorAll(selector)].filter((each) => each.checkVisibility({ visibilityProperty: true }));
const quoted = (text) => `“${text.trim().slice(0, 40)}”`;
const shared = (a, b) => [Math.min(a.right, b.right) - Math.max(a.left, b.left), Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top)];
const meet = (a, b) => shared(a, b).every((size) => size > 1.5);
const inside = (a, b) => a.left > b.left - 1.5 && a.right < b.right + 1.5 && a.top > b.top - 1.5 && a.bottom < b.bottom + 1.5;
const windowBox = () => ({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });

// Each text of the canvas's last picture, and each shape that was filled after it.
let [labels, shape] = [[], null];
const pen = CanvasRenderingContext2D.prototype;
const watch = (name, note) => {
  const original = pen[name];
  pen[name] = function (...values) {
    if (this.canvas.id === "canvas") note.apply(this, values);
    return original.apply(this, values);
  };
};
watch("setTransform", () => (labels = []));
watch("beginPath", () => (shape = null));
watch("roundRect", (left, top, width, height, radius) => {
  const inset = 2 * radius >= height ? 0.3 * radius : 0; // a disc does not fill its corners
  shape = { left: left + inset, top: top + inset, right: left + width - inset, bottom: top + height - inset };
});
watch("fill", () => shape && labels.forEach((label) => (label.covered ||= meet(label, shape))));
watch("fillText", function (text, x, y, room = Infinity) {
  const ink = this.measureText(text);
  const squeeze = Math.min(1, room / ink.width);
  const [left, right] = [x - squeeze * ink.actualBoundingBoxLeft, x + squeeze * ink.actualBoundingBoxRight];
  const label = { text, left, right, top: y - ink.actualBoundingBoxAscent, bottom: y + ink.actualBoundingBoxDescent };
  const isTag = shape && inside(label, shape) && shape.right - shape.left - ink.width < 0.6 * parseFloat(this.font);
  labels.push(isTag ? { text, ...shape } : label); // a tag takes the room of its whole box
});

function partFaults(named) {
  if (!named) return [];
  const seen = all("[data-part]").filter((each) => each.getBoundingClientRect().height > 8);
  const shown = new Set(seen.flatMap((each) => each.dataset.part.split(" ")));
  const allowed = [...named, "words", named.includes("predict") && "narration"];
  const needs = { explanation: "a block that fails, and step=error", predict: "predict=1", decoder: "a decoder with a panel" };
  const faults = [];
  for (const part of named.filter((each) => !shown.has(each) && !(each === "encoder" && shown.has("circuit"))))
    faults.push(`the part ${part} is named but not on screen${needs[part] ? `; its address needs ${needs[part]}` : ""}`);
  for (const part of shown) if (!allowed.includes(part)) faults.push(`the part ${part} is on screen but not named`);
  for (const each of seen.filter((part) => part.parentElement.id === "stage" || part.matches("figure"))) {
    const { width, height } = each.getBoundingClientRect();
    if (width < 300 || height < 150)
      faults.push(`${each.dataset.part} has only ${Math.round(width)} × ${Math.round(height)} pixels; name fewer parts, or cut words`);
  }
  return faults;
}

/** Each line of text in the document, with the element that holds it. */
function lines() {
  const [walker, range, found] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), new Range(), []];
  while (walker.nextNode()) {
    const { data: text, parentElement: holder } = walker.currentNode;
    if (!text.trim() || !holder.checkVisibility({ visibilityProperty: true }) || holder.closest("select")) continue;
    range.selectNode(walker.currentNode);
    for (const { left, right, top, bottom, height } of range.getClientRects())
      found.push({ text, holder, left, right, top: top + 0.22 * height, bottom: bottom - 0.22 * height });
  }
  return found;
}

/** The nearest element that cuts a line off, if any. One that is meant only for screen readers is "unseen". */
function cutter(line) {
  for (let each = line.holder; each !== document.body; each = each.parentElement) {
    const { overflowX, overflowY, clipPath } = getComputedStyle(each);
    if (clipPath === "inset(50%)") return "unseen";
    if ((overflowX !== "visible" || overflowY !== "visible") && !inside(line, each.getBoundingClientRect())) return each;
  }
  return inside(line, windowBox()) ? null : document.body;
}

/** The lesson's words, a task and a decoder's panel may scroll down. On a page that names its parts, nothing else may. */
function textFaults(named) {
  const [faults, seen] = [[], []];
  for (const line of lines()) {
    const by = cutter(line);
    if (!by) seen.push(line);
    if (!by || by === "unseen") continue;
    const { left, right } = by.getBoundingClientRect();
    const scrolls = getComputedStyle(by).overflowY === "auto" && line.left > left - 1.5 && line.right < right + 1.5;
    if (scrolls && (!named || by.closest("#lesson, #task, #decoder"))) continue;
    const where = by.closest("[id]")?.id ?? "the window";
    faults.push(scrolls ? `${where} has to be scrolled; name fewer parts, or show a smaller block` : `${quoted(line.text)} is cut off by ${where}`);
  }
  for (const line of seen) {
    const top = document.elementFromPoint((line.left + line.right) / 2, (line.top + line.bottom) / 2);
    const related = !top || top.contains(line.holder) || line.holder.contains(top);
    if (!related && !top.closest("svg, math, input") && getComputedStyle(line.holder).pointerEvents !== "none")
      faults.push(`${quoted(line.text)} is covered by ${top.closest("[id]").id}`);
  }
  return [...faults, ...overlaps(seen.filter(({ holder }) => !holder.closest("math, sub, sup")))];
}

const overlaps = (texts) =>
  texts.flatMap((one, index) =>
    texts.slice(0, index).filter((other) => meet(one, other)).map((other) => `${quoted(one.text)} overlaps ${quoted(other.text)}`));

function canvasFaults({ canvas, camera }) {
  if (!canvas.checkVisibility() || !camera.fitted) return [];
  const whole = { left: 0, top: 0, right: canvas.clientWidth, bottom: canvas.clientHeight };
  return [
    ...labels.filter((label) => !inside(label, whole)).map(({ text }) => `${quoted(text)} is cut off`),
    ...labels.filter(({ covered }) => covered).map(({ text }) => `${quoted(text)} is covered`),
    ...overlaps(labels),
  ].map((fault) => `on the canvas, ${fault}`);
}

window.inspecting = {
  async settle() {
    do await new Promise(requestAnimationFrame);
    while (document.querySelector("[aria-busy=true]"));
    await new Promise(requestAnimationFrame);
  },

  async open(lesson, page) {
    const { source } = await import("player/main.js");
    source.open({ lesson, page });
    await this.settle();
  },

  async faults() {
    const { player, stage } = await import("player/main.js");
    await this.settle();
    const { show, task } = player.recording.lesson;
    const named = task ? [...(show ?? []), "task"] : show;
    const problem = all("#problem-text").map(({ textContent }) => `the player says: ${textContent}`);
    return [...new Set([...problem, ...partFaults(named), ...textFaults(named), ...canvasFaults(stage)])];
  },

  /** What an action must change: the address, or what the page says. */
  async state() {
    const { player } = await import("player/main.js");
    await this.settle();
    const pressed = all("[aria-pressed=true]").map(({ textContent }) => textContent);
    return JSON.stringify([player.recording.address, player.step, player.playing, pressed, document.body.innerText]);
  },

  /** A point in the window at which to click a channel, a sender or a vertex, if one is on screen. */
  async pointOf(kind) {
    const { player, stage } = await import("player/main.js");
    const { nodes, vertices } = player.recording;
    const [button] = kind === "channel" ? all("#bits button") : [];
    const { left, top, width, height } = (button ?? stage.canvas).getBoundingClientRect();
    if (button) return [left + width / 2, top + height / 2];
    const drawn = stage.canvas.checkVisibility() ? stage.canvas.dataset.part : "";
    if (!(kind === "vertex" ? /tree/ : /circuit|encoder/).test(drawn)) return null;
    const node = nodes.find((each) => each.kind === kind && each.role !== "frozen");
    const box = stage.boxOf({ node, vertex: vertices.at(-1) });
    return box && [left + box.x, top + box.y];
  },
};
