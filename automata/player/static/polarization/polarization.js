// The view of polarization: two sliders and the charts, or those that a lesson names. `source(z)` gives every figure of one Z.

import { byId, element, grouped } from "player/dom.js";
import { freeWalks, PICTURES, short } from "player/polarization/pictures.js";
import { Plot } from "player/polarization/plot.js";

const USUAL = { n: "10", z: "0.5" };
const NO_SOURCE = "The view of polarization needs the live player (polar-automata serve) or the course.";

export function connectPolarization(player, source) {
  const view = byId("view-polarization");
  if (source) new Polarization(view, player, source);
  else view.append(element("p", { className: "notice" }, NO_SOURCE));
}

class Polarization {
  #known = new Map(); // the figures of each Z that has been asked for
  #asking = false;
  #failed = null; // the Z that the source did not give

  constructor(view, player, source) {
    Object.assign(this, { view, player, source, ...USUAL });
    this.depth = slider("n", "n, the depth", 20, (n) => this.#move({ n: String(n) }));
    this.erasure = slider("z", "Z, the chance of an erasure", 0, (at) =>
      this.#move({ z: this.grid[at][0] }),
    );
    this.panels = PICTURES.map((picture) => panel(picture, () => this.#choose(picture)));
    this.notice = element("p", { className: "notice", role: "status", hidden: true });
    const tabs = { className: "tabs", role: "group", ariaLabel: "Which picture" };
    this.sliders = element("div", { className: "sliders" }, this.depth.row, this.erasure.row);
    view.append(
      element(
        "div",
        { className: "board" },
        this.sliders,
        element("div", tabs, ...this.panels.map(({ tab }) => tab)),
        element("div", { className: "pictures" }, ...this.panels.map(({ figure }) => figure), this.notice),
      ),
    );
    this.#choose(PICTURES[0]);
    player.on("load", () => {
      const { n = USUAL.n, z = USUAL.z } = player.recording.address;
      Object.assign(this, { n, z });
      this.#failed = null;
      this.#arrange(player.recording.lesson ?? {});
      this.#show();
    });
    // A picture gets a size when the view or its tab is chosen, so this also starts the first request.
    const observer = new ResizeObserver(() => this.#show());
    for (const { frame } of this.panels) observer.observe(frame);
  }

  /** A lesson's page that lists its parts gets those charts and sliders, and no others. */
  #arrange({ show, highlight }) {
    const named = (part) => !show || show.includes(part);
    const stopped = named("depth") || highlight?.includes("walks");
    this.view.classList.toggle("named", Boolean(show));
    for (const panel of this.panels) {
      const { part } = panel.picture;
      panel.figure.hidden = !named(part);
      panel.shown = part === "walks" && !stopped ? freeWalks : panel.picture;
    }
    [this.depth.row.hidden, this.erasure.row.hidden] = [!named("n"), !named("z")];
    this.sliders.hidden = !named("n") && !named("z");
    this.saysCapacity = named("rate");
  }

  #move(fields) {
    Object.assign(this, fields);
    this.#failed = null;
    this.player.amend(fields);
    this.#show();
  }

  #choose(chosen) {
    for (const { picture, tab, figure } of this.panels) {
      tab.ariaPressed = picture === chosen;
      figure.classList.toggle("chosen", picture === chosen);
    }
  }

  /** One request at a time: a slider that has moved on meanwhile asks only for where it has come to. */
  async #ask(z) {
    this.#asking = true;
    this.view.ariaBusy = "true";
    try {
      this.#known.set(z, await this.source(z));
    } catch (error) {
      this.#failed = z;
      this.notice.textContent = `No figures for Z = ${z}: ${error.message}.`;
    }
    this.#asking = false;
    this.view.ariaBusy = "false";
    this.#show();
  }

  #show() {
    if (!this.player.recording || !this.view.checkVisibility()) return;
    const [n, figures] = [Number(this.n), this.#known.get(this.z)];
    this.depth.set(n, `n = ${n}`, `${grouped(2 ** n)} ${n ? "leaves" : "leaf"}`);
    this.notice.hidden = this.#failed !== this.z;
    if (figures) return this.#draw(figures, n);
    if (!this.#asking && this.notice.hidden) this.#ask(this.z);
  }

  #draw(figures, n) {
    const { grid, erasure, capacity } = figures;
    const distances = grid.map(([, stop]) => Math.abs(stop - erasure));
    const nearest = distances.indexOf(Math.min(...distances));
    const golden = grid[nearest][0] === "golden" && distances[nearest] === 0;
    this.grid = grid;
    this.erasure.input.max = grid.length - 1;
    const rest = `${this.saysCapacity ? "capacity" : "1 − Z ="} ${short(capacity)}`;
    this.erasure.set(nearest, `Z = ${short(erasure)}`, golden ? "the paper's Z" : rest);
    for (const { shown: picture, svg, title, words } of this.panels) {
      title.textContent = picture.title;
      words.textContent = picture.words(figures, n).replace(/ ([=≈<>−]) /g, "\u00a0$1\u00a0");
      svg.ariaLabel = picture.alternative(figures, n);
    }
    const em = parseFloat(getComputedStyle(this.panels[0].svg).fontSize);
    const sizes = this.panels.map(({ frame }) => ({ width: frame.clientWidth, height: frame.clientHeight, em }));
    this.panels.forEach(({ shown: picture, svg }, at) => {
      if (sizes[at].width) picture.draw((axes) => new Plot(svg, sizes[at], axes), figures, n);
    });
  }
}

function slider(part, name, max, moved) {
  const input = element("input", { id: `polarization-${part}`, type: "range", min: 0, max, ariaLabel: name });
  const [figure, remark] = [element("b"), element("span")];
  input.addEventListener("input", () => moved(input.valueAsNumber));
  // These keys move the slider here, and step through the run elsewhere.
  input.addEventListener("keydown", (event) => /^(Arrow|Home|End)/.test(event.key) && event.stopPropagation());
  const row = element("label", {}, figure, input, remark);
  row.dataset.part = part;
  return {
    input,
    row,
    set(value, words, more) {
      input.value = value;
      input.ariaValueText = `${words}, ${more}`;
      [figure.textContent, remark.textContent] = [words, more];
    },
  };
}

function panel(picture, choose) {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  svg.role = "img";
  svg.ariaLabel = picture.title;
  const [frame, words] = [element("div", { className: "frame" }, svg), element("p")];
  const title = element("h2", {}, picture.title);
  const figure = element("figure", {}, element("figcaption", {}, title, words), frame);
  figure.dataset.part = picture.part;
  const tab = element("button", { onclick: choose }, picture.tab);
  return { picture, shown: picture, svg, frame, title, words, tab, figure };
}
