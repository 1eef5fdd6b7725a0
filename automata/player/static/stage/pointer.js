// The mouse and fingers on the stage: pointing, dragging, pinching, and in a live page, clicking to edit.

import { byId, clamp, element, sentence, setText, showProblem } from "player/dom.js";
import { fateOf, isUnsent } from "player/stage/fit.js";

// In pixels: how far a press may move and still be a click, and how far it may miss.
const MOUSE = { drag: 5, reach: 0 };
const FINGER = { drag: 12, reach: 16 };
const gripOf = ({ pointerType }) => (pointerType === "touch" ? FINGER : MOUSE);

export class Pointer {
  #presses = new Map();
  #dragged = 0;
  #onMap = false;
  #opener = null; // what had the focus before the menu

  /** `source` makes the edits, and may have a refusal for some. A saved page has none. */
  constructor(stage, player, source) {
    Object.assign(this, { stage, player, source });
    const listen = (name, handle, options) => stage.canvas.addEventListener(name, handle.bind(this), options);
    listen("pointerdown", this.#press);
    listen("pointermove", this.#move);
    listen("pointerup", this.#release);
    listen("pointercancel", (event) => this.#presses.delete(event.pointerId));
    listen("pointerleave", (event) => gripOf(event) === MOUSE && byId("menu").hidden && this.point(null));
    listen("wheel", this.#wheel, { passive: false });
    player.on("load", () => this.#closeMenu());
    player.on("change", () => byId("menu").hidden && !stage.focused && (byId("tip").hidden = true));
    byId("menu").role = "dialog";
    byId("menu").addEventListener("keydown", moveInMenu);
    byId("menu").addEventListener("focusout", ({ relatedTarget }) => {
      if (relatedTarget && !byId("menu").contains(relatedTarget)) byId("menu").hidden = true;
    });
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.#closeMenu());
  }

  #press(event) {
    if (event.button) return;
    this.#dragged = this.#presses.size || !byId("menu").hidden ? Infinity : 0;
    this.#closeMenu();
    this.#presses.set(event.pointerId, [event.offsetX, event.offsetY]);
    this.stage.canvas.setPointerCapture(event.pointerId);
    this.#onMap = this.#presses.size === 1 && this.stage.map.covers(event.offsetX, event.offsetY);
    if (this.#onMap) this.stage.visit(event.offsetX, event.offsetY);
  }

  #move(event) {
    const { pointerId, offsetX: x, offsetY: y } = event;
    const last = this.#presses.get(pointerId);
    const pointed = () => (this.stage.map.covers(x, y) ? null : this.stage.targetAt(x, y));
    if (!last) return byId("menu").hidden && this.point(pointed(), x, y);
    if (this.#onMap) return this.stage.visit(x, y);
    this.#presses.set(pointerId, [x, y]);
    this.#dragged += Math.hypot(x - last[0], y - last[1]);
    if (this.#dragged < gripOf(event).drag || !this.player.recording) return;
    const other = [...this.#presses].find(([id]) => id !== pointerId)?.[1];
    if (!other) return this.stage.pan(x - last[0], y - last[1]);
    const span = (from) => Math.max(1, Math.hypot(from[0] - other[0], from[1] - other[1]));
    this.stage.zoom(span([x, y]) / span(last), ...other);
  }

  #release(event) {
    const [{ pointerId, offsetX: x, offsetY: y }, { drag, reach }] = [event, gripOf(event)];
    const clicked = this.#presses.delete(pointerId) && this.#dragged < drag && !this.#onMap;
    const target = clicked && this.stage.targetAt(x, y, reach);
    if (!target) return;
    this.point(target, x, y);
    this.change(target, x, y);
  }

  /** Make the one edit that a target allows, or offer its several at (x, y). */
  change(target, x, y) {
    const choices = this.choices(target);
    if (this.source && isUnsent(target)) showProblem(sentence(this.player.recording.fit.unsent));
    else if (choices.length === 1 || this.#refusal(choices)) this.source.edit(choices[0][1]);
    else if (choices.length) this.#openMenu(target, choices, x, y);
  }

  #refusal(choices) {
    return choices.length && this.source.refusal(choices[0][1]);
  }

  #wheel(event) {
    // In a notebook the wheel belongs to the notebook, unless Ctrl is held.
    if (!this.player.recording || (window !== window.parent && !event.ctrlKey)) return;
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
    this.stage.zoom(Math.exp(-clamp(pixels, -150, 150) / 400), event.offsetX, event.offsetY);
    this.point(null);
  }

  /** What a click can do, as pairs of words and an edit. */
  choices({ node, vertex }) {
    if (!this.source) return [];
    const { recording } = this.player;
    if (node?.kind === "channel") {
      const { sound, harmed } = recording.face.click;
      const named = (copy, words) => (node.copies.length > 1 ? `#${copy}: ${words}` : words);
      return node.copies.flatMap((copy) =>
        (recording.harmedCopies.has(copy) ? harmed : sound).map(([words, edit]) => [named(copy, words), `${edit}:${copy}`]),
      );
    }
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

  /** Light a target and describe it at (x, y). `press` is what would change it. */
  point(target, x, y, press = "Click") {
    const choices = target ? this.choices(target) : [];
    const refusal = this.#refusal(choices);
    const offered = choices.length && !refusal;
    this.stage.point(target);
    this.stage.canvas.style.cursor = offered ? "pointer" : this.stage.camera.fitted ? "" : "grab";
    byId("tip").hidden = !target;
    if (!target) return;
    const hint = choices.length > 1 ? `${press} to change it` : choices.length && `${press} to ${choices[0][0]}`;
    const fate = fateOf(target.node, this.player.recording);
    const arrival = target.node?.kind === "channel" && this.player.recording.face.arrivals?.[target.node.number];
    setText("tip", [...describe(target), fate, arrival, refusal ? "Only the live player can change it" : hint].filter(Boolean).join("\n"));
    place(byId("tip"), x, y);
  }

  #openMenu({ node, vertex }, choices, x, y) {
    const buttons = choices.map(([words, edit]) =>
      element("button", { onclick: () => this.source.edit(edit) }, words),
    );
    const title = node?.label ?? vertex.title;
    const typed = node && this.player.recording.face.click.values ? node.copies : [];
    const forms = typed.map((copy) => this.#valueForm(copy, typed.length > 1 ? `#${copy}: ` : ""));
    byId("menu").replaceChildren(element("b", {}, title), ...forms, ...buttons);
    Object.assign(byId("menu"), { hidden: false, ariaLabel: `Change ${title}` });
    byId("tip").hidden = true;
    place(byId("menu"), x, y);
    this.#opener = this.stage.focused && document.activeElement;
    byId("menu").querySelector("input")?.select();
    byId("menu").querySelector("input, button").focus();
  }

  /** For typing what a channel delivers. */
  #valueForm(number, name) {
    const { values, letter } = this.player.recording.face.click;
    const input = element("input", { value: values[number], size: 7, autocomplete: "off", required: true });
    const onsubmit = (event) => {
      event.preventDefault();
      this.source.edit(`set:${number}=${input.value.trim()}`);
    };
    const label = element("label", {}, `${name}${letter} = `, input);
    return element("form", { className: "row", onsubmit }, label, element("button", {}, "Set"));
  }

  #closeMenu() {
    if (byId("menu").contains(document.activeElement)) this.#opener?.focus();
    byId("menu").hidden = true;
    this.point(null);
  }
}

function moveInMenu(event) {
  if (!["ArrowUp", "ArrowDown"].includes(event.key)) return;
  event.preventDefault();
  const stops = [...byId("menu").querySelectorAll("input, button")];
  stops.at((stops.indexOf(event.target) + (event.key === "ArrowUp" ? -1 : 1)) % stops.length).focus();
}

/** A target in a few lines. */
export function describe({ node, vertex }) {
  if (node) return [[node.label, !node.vertex.open && node.role, node.bit !== null && node.mark].filter(Boolean).join(", ")];
  const devices = vertex.role === "split" && `${vertex.rows} devices`;
  const copies = vertex.rows > 1 ? `${vertex.rows} copies` : "1 copy";
  return [
    `${vertex.title}: Z = ${vertex.zText}`,
    [vertex.open ? "yet to be split" : vertex.role, copies, devices].filter(Boolean).join(", "),
    vertex.subcode,
  ].filter(Boolean);
}

/** Put a floating box beside a point, on whichever side keeps it on the stage. */
function place(box, x, y) {
  const { clientWidth, clientHeight } = byId("stage");
  const beside = (at, size, room) =>
    Math.max(0, Math.min(at + 16 + size > room ? at - 12 - size : at + 16, room - size));
  box.style.left = `${beside(x, box.offsetWidth, clientWidth)}px`;
  box.style.top = `${beside(y, box.offsetHeight, clientHeight)}px`;
}
