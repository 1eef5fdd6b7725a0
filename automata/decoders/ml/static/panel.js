// The panel of the decoder with unknowns: those named so far, and the equations that remove them.

import { element } from "player/dom.js";

export class Panel {
  static kind = "equations";

  unknowns = element("div", { id: "unknowns", role: "group", ariaLabel: "The unknowns", tabIndex: 0 });
  tally = element("p", { id: "unknowns-tally" });
  list = element("div", { id: "equations" });
  ending = element("p", { id: "equations-ending" });
  tools = [];
  parts = [element("div", { className: "sheet" }, this.unknowns, this.tally, this.list, this.ending)];
  #recording = null;
  #notes = [];

  constructor(player) {
    this.player = player;
  }

  show() {
    const { recording, step, atEnd } = this.player;
    if (recording !== this.#recording) this.#prepare((this.#recording = recording));
    const notes = this.#notes.filter((note) => note.step <= step);
    const last = notes.at(-1);
    for (const note of this.#notes) {
      note.row.hidden = note.step > step;
      note.row.classList.toggle("now", note.step === step);
    }
    const named = notes.filter(({ kind }) => kind === "named");
    const known = new Map(notes.flatMap((note) => note.known));
    const removed = new Set(notes.map(({ solves }) => solves).filter(Boolean));
    const chip = ({ text }) => {
      const state = known.has(text) ? "known" : removed.has(text) ? "removed" : "open";
      const title = { known: "solved", removed: "it follows from the open ones", open: "open" }[state];
      return element("span", { className: state, title }, known.has(text) ? `${text} = ${known.get(text)}` : text);
    };
    this.unknowns.replaceChildren(...named.map(chip));
    this.unknowns.hidden = !named.length;
    this.tally.textContent = named.length
      ? `${named.length} named − ${removed.size} removed by equations = ${named.length - removed.size} open`
      : atEnd
        ? ""
        : "No unknown yet. A utilized receiver that gets ? will name one.";
    Object.assign(this.ending, { hidden: !atEnd, className: recording.failure ? "bad" : "good" });
    if (last) this.list.scrollTop = this.list.scrollHeight;
  }

  #prepare({ decoder, nodes }) {
    this.#notes = decoder.notes.map(([node, step, kind, text, solves, use, known]) => {
      const { label, mark, vertex } = nodes[node];
      const sum = element("b", {}, text);
      const words = kind === "named" ? ["is lost: call it ", sum] : [sum, " = 0 ", element("em", {}, solves ? `⇒ ${use}` : use)];
      const properties = { className: solves || kind === "named" ? kind : "idle", title: `Go to ${label}` };
      const who = element("small", {}, kind === "named" ? mark : `F ${vertex.label}`);
      const row = element("button", { ...properties, onclick: () => this.player.seek(step) }, who, element("span", {}, ...words));
      return { step, kind, text, solves, known, row };
    });
    this.list.replaceChildren(...this.#notes.map(({ row }) => row));
    this.ending.textContent = decoder.ending;
  }
}
