// The mouse and fingers on the stage: pointing, dragging, pinching, and in a live page, clicking to edit.

import { byId, clamp, element, setText } from "player/dom.js";

const DRAG = 5; // pixels, past which a press is no click

export class Pointer {
  #presses = new Map();
  #dragged = 0;

  /** `edit` sends one edit to the server. A saved page has none. */
  constructor(stage, player, edit) {
    Object.assign(this, { stage, player, edit });
    const listen = (name, handle, options) => stage.canvas.addEventListener(name, handle.bind(this), options);
    listen("pointerdown", this.#press);
    listen("pointermove", this.#move);
    listen("pointerup", this.#release);
    listen("pointercancel", (event) => this.#presses.delete(event.pointerId));
    listen("pointerleave", () => byId("menu").hidden && this.#point(null));
    listen("wheel", this.#wheel, { passive: false });
    player.on("load", () => this.#closeMenu());
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.#closeMenu());
  }

  #press(event) {
    if (event.button) return;
    this.#dragged = this.#presses.size || !byId("menu").hidden ? Infinity : 0;
    this.#closeMenu();
    this.#presses.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.stage.canvas.setPointerCapture(event.pointerId);
  }

  #move({ pointerId, offsetX: x, offsetY: y }) {
    const last = this.#presses.get(pointerId);
    if (!last) return byId("menu").hidden && this.#point(this.stage.targetAt(x, y), x, y);
    this.#presses.set(pointerId, [x, y]);
    this.#dragged += Math.hypot(x - last[0], y - last[1]);
    if (this.#dragged < DRAG || !this.player.recording) return;
    const other = [...this.#presses].find(([id]) => id !== pointerId)?.[1];
    if (!other) return this.stage.pan(x - last[0], y - last[1]);
    const span = (from) => Math.max(1, Math.hypot(from[0] - other[0], from[1] - other[1]));
    this.stage.zoom(span([x, y]) / span(last), ...other);
  }

  #release({ pointerId, offsetX: x, offsetY: y }) {
    const target = this.#presses.delete(pointerId) && this.#dragged < DRAG && this.stage.targetAt(x, y);
    if (!target) return;
    this.#point(target, x, y);
    const choices = this.#choices(target);
    if (choices.length === 1) this.edit(choices[0][1]);
    else if (choices.length) this.#openMenu(target.vertex, choices, x, y);
  }

  #wheel(event) {
    // In a notebook the wheel belongs to the notebook, unless Ctrl is held.
    if (!this.player.recording || (window !== window.parent && !event.ctrlKey)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    this.stage.zoom(Math.exp(-clamp(pixels, -150, 150) / 400), event.offsetX, event.offsetY);
    this.#point(null);
  }

  /** What a click can do, as pairs of words and an edit. */
  #choices({ node, vertex }) {
    if (!this.edit) return [];
    const { recording } = this.player;
    if (node?.kind === "channel")
      return [[recording.erases(node) ? "let it deliver" : "erase it", `erase:${node.number}`]];
    if (node?.kind === "sender" && node.role === "utilized") {
      return [[recording.systematic ? `flip message bit ${node.bit}` : "flip its bit", `flip:${node.bit}`]];
    }
    if (node) return [];
    const [split, freeze, utilize] = ["split", "freeze", "utilize"].map((name) => `${name}:W${vertex.path}`);
    if (vertex.role === "split")
      return [
        ["Prune to a frozen leaf", freeze],
        ["Prune to a utilized leaf", utilize],
      ];
    return [["Split", split], vertex.role === "frozen" ? ["Utilize", utilize] : ["Freeze", freeze]];
  }

  #point(target, x, y) {
    const choices = target ? this.#choices(target) : [];
    this.stage.point(target);
    this.stage.canvas.style.cursor = choices.length ? "pointer" : this.stage.camera.fitted ? "" : "grab";
    byId("tip").hidden = !target;
    if (!target) return;
    const hint = choices.length > 1 ? "Click to change it" : choices.length && `Click to ${choices[0][0]}`;
    setText("tip", [...describe(target), hint].filter(Boolean).join("\n"));
    place(byId("tip"), x, y);
  }

  #openMenu(vertex, choices, x, y) {
    const buttons = choices.map(([words, edit]) =>
      element("button", { onclick: () => this.edit(edit) }, words),
    );
    byId("menu").replaceChildren(element("b", {}, vertex.label), ...buttons);
    Object.assign(byId("menu"), { hidden: false, ariaLabel: `Change ${vertex.label}` });
    byId("tip").hidden = true;
    place(byId("menu"), x, y);
    buttons[0].focus();
  }

  #closeMenu() {
    byId("menu").hidden = true;
    this.#point(null);
  }
}

function describe({ node, vertex }) {
  if (node) return [node.label + (node.role ? `, ${node.role}` : "")];
  const devices = vertex.role === "split" && `${vertex.rows} devices`;
  const copies = vertex.rows > 1 ? `${vertex.rows} copies` : "1 copy";
  return [
    `${vertex.label}: Z = ${vertex.zText}`,
    [vertex.role, copies, devices].filter(Boolean).join(", "),
    vertex.subcode,
  ];
}

/** Put a floating box beside a point, on whichever side keeps it on the stage. */
function place(box, x, y) {
  const { clientWidth, clientHeight } = byId("stage");
  const beside = (at, size, room) => Math.max(0, at + 16 + size > room ? at - 12 - size : at + 16);
  box.style.left = `${beside(x, box.offsetWidth, clientWidth)}px`;
  box.style.top = `${beside(y, box.offsetHeight, clientHeight)}px`;
}
