// The panel of SC-flip: the decisions of the first pass in order of doubt, and what came of inverting them.

import { element } from "player/dom.js";

export class Panel {
  static kind = "doubts";

  status = element("p", { id: "doubts-status" });
  list = element("div", { id: "doubts" });
  ending = element("p", { id: "doubts-ending" });
  tools = [];
  parts = [element("div", { className: "sheet" }, this.status, this.list, this.ending)];
  #recording = null;
  #rows = [];
  #current = null;

  constructor(player) {
    this.player = player;
  }

  show() {
    const { recording, step, atEnd } = this.player;
    if (recording !== this.#recording) this.#prepare((this.#recording = recording));
    const { passes, decoder } = recording;
    const isOver = (number) => step >= passes.spans[number - 1].last;
    for (const { button, outcome, decided, pass } of this.#rows) {
      button.hidden = decided > step;
      button.classList.toggle("now", pass === passes.number);
      const result = !pass || !isOver(pass) ? "…" : pass === decoder.winner ? "CRC ✓" : "CRC ✗";
      outcome.textContent = pass && pass <= passes.number ? `pass ${pass}: ${result}` : "";
      outcome.className = result === "CRC ✓" ? "good" : "";
    }
    this.status.textContent = isOver(1) ? this.#firstPass() : "Pass 1 is successive cancellation. Each decision joins this list.";
    Object.assign(this.ending, { hidden: !atEnd, className: recording.failure ? "bad" : "good" });
    const current = this.#rows.find(({ pass }) => pass === passes.number)?.button;
    if (current !== this.#current) this.list.scrollTop = current ? current.offsetTop - this.list.clientHeight / 2 : 0;
    this.#current = current;
  }

  #firstPass() {
    const { firstError, winner } = this.#recording.decoder;
    if (firstError === null) return "Pass 1 decides every bit rightly.";
    const place = `Its first error, ${this.#rows[firstError].mark}, is number ${firstError + 1} of ${this.#rows.length} in doubt.`;
    return `Pass 1 ${winner === 1 ? "satisfies" : "fails"} the CRC. ${place}`;
  }

  #prepare({ decoder, nodes }) {
    this.#rows = decoder.doubts.map(([node, ratio, part, pass], place) => {
      const { mark, label, decisions } = nodes[node];
      const isError = place === decoder.firstError;
      const bar = element("span", { className: "bar" }, isError ? "first error" : "\u00a0");
      bar.style.setProperty("--part", `${100 * part}%`);
      const outcome = element("small");
      const onclick = () => this.player.seek(decisions[(pass ?? 1) - 1].step);
      const properties = { className: isError ? "error" : "", title: `Go to ${label} in pass ${pass ?? 1}`, onclick };
      const cells = [element("small", {}, place + 1), element("b", {}, mark), element("span", {}, ratio), bar, outcome];
      return { button: element("button", properties, ...cells), outcome, decided: decisions[0].step, pass, mark };
    });
    this.list.replaceChildren(...this.#rows.map(({ button }) => button));
    this.ending.textContent = decoder.ending;
  }
}
