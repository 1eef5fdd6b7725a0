// The stage for a keyboard and a screen reader. Each vertex, sender and channel has an unseen button, and
// the one with the focus is laid over its place on the canvas. Only a new scene changes the others.

import { byId, clamp, element } from "player/dom.js";
import { fateOf } from "player/stage/fit.js";
import { partsOf } from "player/stage/parts.js";
import { describe } from "player/stage/pointer.js";

const LEAP = 8; // with Shift
const SMALLEST = 10; // pixels

const targetsOf = (kind) => (recording) =>
  recording.nodes.filter((node) => node.kind === kind).map((node) => ({ node, vertex: node.vertex }));

/** For each group: the parts that show it, its targets from the top down, and what a screen reader is told of one. */
const GROUPS = {
  "Vertices of the tree": {
    parts: ["tree"],
    targets: ({ vertices }) => vertices.map((vertex) => ({ node: null, vertex })),
    tell: (target, _, open) => ({ ariaLabel: describe(target).join(", "), ariaHasPopup: open ? "dialog" : null }),
  },
  Senders: {
    parts: ["circuit", "encoder"],
    targets: targetsOf("sender"),
    tell: (target, { sentBits }) => ({
      ariaLabel: `${describe(target)[0]}, sends ${sentBits[target.node.bit] ?? 0}`,
    }),
  },
  Channels: {
    parts: ["circuit", "encoder"],
    targets: targetsOf("channel"),
    tell(target, recording) {
      const { verb, values } = recording.face.click;
      const ariaLabel = `${verb} ${describe(target)[0]}`;
      const { copies } = target.node;
      if (copies.length !== 1) {
        const told = `${describe(target)[0]}. ${fateOf(target.node, recording)}`;
        return { role: null, ariaLabel: told, ariaChecked: null, ariaHasPopup: copies.length ? "dialog" : null };
      }
      if (!values)
        return { role: "checkbox", ariaLabel, ariaChecked: String(recording.harms(target.node)), ariaHasPopup: null };
      const now = values[copies[0]];
      return { role: null, ariaLabel: `${ariaLabel}, now ${now}`, ariaChecked: null, ariaHasPopup: "dialog" };
    },
  },
};

export function connectReach(stage, player, pointer) {
  const status = element("p", { role: "status" });
  const groups = Object.entries(GROUPS).map(([name, kind]) => new Group(name, kind, stage, pointer));
  stage.canvas.after(element("div", { id: "reach" }, ...groups.map(({ bar }) => bar), status));
  const focused = () => groups.find(({ bar }) => bar.contains(document.activeElement));
  stage.onPaint = () => focused()?.lay();
  player.on("load", () => {
    const before = focused()?.button.ariaLabel;
    for (const group of groups) group.fill(player.recording, group === focused());
    const after = focused()?.button.ariaLabel;
    status.textContent = after === before ? "" : (after ?? ""); // a new name is not read out by itself
  });
  byId("stage").addEventListener("focusout", ({ relatedTarget }) => {
    if (!stage.focused || relatedTarget?.closest("#reach, #menu")) return;
    stage.focus(null);
    pointer.point(null);
  });
}

/** One tab stop. Up and down move within it, which leaves left and right to step the run. */
class Group {
  #targets = [];
  #index = 0;

  constructor(name, kind, stage, pointer) {
    Object.assign(this, { kind, stage, pointer });
    this.bar = element("div", { role: "toolbar", ariaLabel: name, ariaOrientation: "vertical" });
    const indexOf = (button) => [...this.bar.children].indexOf(button);
    this.bar.addEventListener("focusin", ({ target }) => this.#enter(indexOf(target)));
    this.bar.addEventListener("keydown", (event) => this.#key(event));
    this.bar.addEventListener("click", ({ target }) => {
      target.focus();
      const { x = 0, y = 0 } = stage.boxOf(this.#target) ?? {};
      pointer.change(this.#target, x, y);
    });
  }

  get button() {
    return this.bar.children[this.#index];
  }

  get #target() {
    return this.#targets[this.#index];
  }

  /** The buttons outlive a scene, so that an edit leaves the focus where it was. */
  fill(recording, hasFocus) {
    const { bar } = this;
    bar.hidden = !partsOf(recording).has(...this.kind.parts);
    this.#targets = this.kind.targets(recording);
    const { length } = this.#targets;
    while (bar.children.length < length) bar.append(element("button", { type: "button", tabIndex: -1 }));
    [...bar.children].slice(0, length).forEach((button, index) => {
      const target = this.#targets[index];
      const open = this.pointer.choices(target).length > 0;
      Object.assign(button, this.kind.tell(target, recording, open), { ariaDisabled: open ? null : "true" });
    });
    this.#stopAt(Math.min(this.#index, length - 1));
    if (hasFocus) {
      this.button.focus();
      this.stage.focus(this.#target);
    }
    while (bar.children.length > length) bar.lastChild.remove();
  }

  lay() {
    const box = this.stage.boxOf(this.#target);
    if (!box) return;
    const [width, height] = [box.width, box.height].map((size) => Math.max(size, SMALLEST));
    const sides = { left: box.x - width / 2, top: box.y - height / 2, width, height };
    for (const [name, pixels] of Object.entries(sides)) this.button.style[name] = `${pixels}px`;
    this.pointer.point(this.#target, box.x + width / 2, box.y, "↑ ↓ to move, Enter");
  }

  #stopAt(index) {
    this.button.tabIndex = -1;
    this.#index = index;
    this.button.tabIndex = 0;
  }

  #enter(index) {
    this.#stopAt(index);
    this.stage.focus(this.#target);
  }

  #key(event) {
    const by = event.shiftKey ? LEAP : 1;
    const move = { ArrowUp: -by, ArrowDown: by, Home: -Infinity, End: Infinity }[event.key];
    if (!move || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    this.bar.children[clamp(this.#index + move, 0, this.#targets.length - 1)].focus();
  }
}
