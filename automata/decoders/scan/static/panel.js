// The panel of belief propagation: a row for each pass, with what it made of each of the K bits.

import { element } from "player/dom.js";

export class Panel {
  static kind = "beliefs";

  list = element("div", { id: "beliefs" });
  ending = element("p", { id: "beliefs-ending" });
  tools = [];
  parts = [element("div", { className: "sheet" }, this.list, this.ending)];
  #recording = null;
  #rows = [];
  #receivers = [];

  constructor(player) {
    this.player = player;
  }

  show() {
    const { recording, step, atEnd } = this.player;
    if (recording !== this.#recording) this.#prepare((this.#recording = recording));
    const { number } = recording.passes;
    this.#rows.forEach((row, index) => {
      row.button.hidden = index >= number;
      row.button.classList.toggle("now", index + 1 === number);
      const upTo = Math.min(step, row.last);
      if (!row.button.hidden && upTo !== row.shownUpTo) this.#fill(row, index, (row.shownUpTo = upTo));
    });
    Object.assign(this.ending, { hidden: !atEnd, className: recording.failure ? "bad" : "good" });
    this.list.scrollTop = this.list.scrollHeight;
  }

  #fill({ word, note, last }, index, step) {
    const bits = this.#receivers.map(({ decisions, mark }) => {
      const { step: when, look, lost } = decisions[index];
      if (when > step) return element("i", { className: "waiting", title: mark }, "·");
      const bit = element("i", { title: mark }, look.symbol);
      bit.classList.toggle("lost", lost);
      bit.classList.toggle("news", index > 0 && look !== decisions[index - 1].look);
      return bit;
    });
    word.replaceChildren(...bits);
    note.textContent = step === last ? this.#recording.decoder.notes[index] : "";
  }

  #prepare({ decoder, nodes, passes, sentBits, face }) {
    this.#receivers = nodes.filter(({ decisions }) => decisions.length).sort((one, other) => one.bit - other.bit);
    this.#rows = passes.spans.map(({ last }, index) => {
      const [word, note] = [element("span", { className: "word" }), element("small")];
      const properties = { title: `Go to the end of pass ${index + 1}`, onclick: () => this.player.seek(last) };
      const button = element("button", properties, element("small", {}, `pass ${index + 1}`), word, note);
      return { button, word, note, last };
    });
    const sent = element("span", { className: "word" }, ...[...sentBits].map((bit) => element("i", {}, bit)));
    const top = element("div", {}, element("small", {}, "sent"), sent);
    this.list.classList.toggle("long", sentBits.length > 8);
    this.list.classList.toggle("ratios", face.listKey !== "erase");
    this.list.replaceChildren(top, ...this.#rows.map(({ button }) => button));
    this.ending.textContent = decoder.ending;
  }
}
