// The panel of a list decoder: the chart of its paths, and the list as it stands. Either one chooses a path.

import { Chart } from "decoders/scl/chart.js";
import { element } from "player/dom.js";
import { ancestry, Paths } from "decoders/scl/paths.js";
import { Brush } from "player/stage/brush.js";

const [BESIDE_BITS, A_BIT] = [280, 8.5]; // pixels of a row. Bits that do not fit are a strip, with the wrong ones marked
const MOST_DROPPED = 8;
const LAYOUTS = [
  [true, "Metric", "A path sinks as it gains metric"],
  [false, "Forks", "0 forks up and 1 down, so no paths cross"],
];

const metricText = (metric, { whole }) => (metric === Infinity ? "∞" : metric.toFixed(metric < 100 && !whole ? 2 : 0));

export class Panel {
  static kind = "paths";
  static follow = (recording, decoder) => new Paths(recording, decoder);

  keys = [[", .", "with a list, the path above, below", { ",": () => this.shift(-1), ".": () => this.shift(1) }]];
  canvas = element("canvas", { id: "paths-chart", role: "img", ariaLabel: "The paths, which the list below has too" });
  list = element("div", { id: "paths-list", role: "listbox", tabIndex: 0, ariaLabel: "The list, best first" });
  status = element("p", { id: "paths-status" });
  #byMetric = null; // until the reader chooses, whichever suits the channel
  #chart = null;
  #pointed = null;
  #drawn = [];
  #rows = [];
  #width = 0;

  constructor(player, theme) {
    Object.assign(this, { player, theme });
    this.layouts = LAYOUTS.map(([byMetric, name, title]) => {
      const onclick = () => {
        this.#byMetric = byMetric;
        this.#redraw();
      };
      return element("button", { title, onclick }, name);
    });
    this.reset = element("button", { id: "paths-reset", onclick: () => player.amend({ path: null }) }, "Follow the sent path");
    this.tools = this.layouts;
    const side = element("div", { className: "side" }, element("div", { className: "row" }, this.status, this.reset), this.list);
    this.parts = [element("div", { className: "chart" }, this.canvas), side];

    const under = ({ offsetX, offsetY }) => this.#chart.branchAt(offsetX, offsetY, this.stage);
    this.canvas.addEventListener("click", (event) => this.#choose(under(event)));
    this.canvas.addEventListener("pointermove", (event) => event.pointerType === "mouse" && this.#point(under(event)));
    for (const each of [this.canvas, this.list]) each.addEventListener("pointerleave", () => this.#point(null));
    this.list.addEventListener("keydown", (event) => {
      const by = { ArrowUp: -1, ArrowDown: 1 }[event.key];
      if (!by) return;
      event.preventDefault();
      this.shift(by * (event.shiftKey ? 8 : 1));
    });
    new ResizeObserver(() => this.#redraw()).observe(this.canvas);
    theme.onChange(() => this.#paint());
  }

  get paths() {
    const follower = this.player.recording?.follower;
    return follower instanceof Paths ? follower : null;
  }

  get stage() {
    return this.paths.stageAt(this.player.step);
  }

  /** Choose the path this many places down the list. */
  shift(by) {
    if (!this.paths) return;
    const rows = this.#rows.filter(({ stage }) => stage === this.stage);
    const now = rows.indexOf(this.paths.line[this.stage]);
    this.#choose(rows[Math.max(0, Math.min(now < 0 ? 0 : now + by, rows.length - 1))]);
  }

  show() {
    const { paths, stage } = this;
    const state = [paths, stage, paths.line, this.player.recording.address.path];
    if (state.every((each, index) => each === this.#drawn[index])) return;
    if (paths !== this.#drawn[0]) this.#chart = null;
    [this.#drawn, this.#pointed] = [state, null];
    this.#fill();
    this.#paint();
  }

  #choose(branch) {
    this.player.amend({ path: branch.bits || null });
  }

  #point(branch) {
    if (branch === this.#pointed) return;
    this.#pointed = branch;
    this.canvas.title = branch ? `${branch.bits.slice(-40)}: rank ${branch.rank}, metric ${metricText(branch.metric, this.paths)}` : "";
    this.#paint();
  }

  #redraw() {
    this.#chart = null;
    if (!this.paths) return;
    this.#fill();
    this.#paint();
  }

  #paint() {
    const { canvas, paths } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (!paths || !width || !height) return;
    const byMetric = this.#byMetric ?? paths.byMetric;
    this.layouts.forEach((button, index) => button.setAttribute("aria-pressed", LAYOUTS[index][0] === byMetric));
    Object.assign(canvas, { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) });
    const context = canvas.getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    this.#chart ??= new Chart(paths, width, height, byMetric);
    this.#chart.paint(new Brush(context, this.theme.palette, getComputedStyle(canvas).fontFamily), this.stage, this.#pointed);
  }

  #fill() {
    const { paths, stage } = this;
    const { branches, alive } = paths.stages[stage];
    const shown = paths.line[stage] ?? paths.line.at(-1);
    const most = alive[0].verdict ? 0 : MOST_DROPPED; // at the end, the list is the candidates
    const dropped = branches.slice(alive.length).filter((each, index) => index < most || each.sent || each === shown);
    this.#rows = [...branches.slice(0, alive.length), ...dropped];
    const worst = 1.2 * Math.max(...alive.map(({ metric }) => (metric < Infinity ? metric : 0))) || 1;
    this.#width = this.list.clientWidth;
    const headings = ["", "bits, wrong in red", "metric"].map((words) => element("small", {}, words));
    this.list.replaceChildren(element("header", { ariaHidden: "true" }, ...headings), ...this.#rows.map((branch) => this.#row(branch, branch === shown, worst)));
    this.list.setAttribute("aria-activedescendant", shown.stage === stage ? `path-${shown.rank}` : "");

    const name = shown.sent ? "the sent path" : shown.stage === stage ? `rank ${shown.rank}` : "a path";
    const fate = shown.alive ? "" : ", until it was dropped";
    this.status.replaceChildren(element("mark", {}, "On the wires"), ` ${name}${fate}`);
    this.reset.hidden = !("path" in this.player.recording.address);
    this.#reveal();
  }

  /** Scroll the list alone, and never the page around it. */
  #reveal() {
    const { list } = this;
    const row = list.querySelector("[aria-selected=true]");
    if (!row) return;
    const least = row.offsetTop + row.offsetHeight - list.clientHeight;
    list.scrollTop = Math.min(Math.max(list.scrollTop, least), row.offsetTop - list.firstChild.offsetHeight);
  }

  #row(branch, chosen, worst) {
    const { rank, metric, alive, sent, verdict } = branch;
    const badge = (className, words) => element("span", { className: `badge ${className}` }, words);
    const badges = [
      sent && badge("sent", "sent"),
      verdict?.wins && badge("wins", "output"),
      verdict && this.paths.crc && badge(verdict.passes ? "passes" : "fails", verdict.passes ? "CRC ✓" : "CRC ✗"),
      !alive && badge("fails", "dropped"),
    ];
    const gauge = element("span", { className: "metric", title: "Its metric: the smaller, the likelier" }, metricText(metric, this.paths));
    gauge.style.setProperty("--part", `${100 * Math.min(metric / worst, 1)}%`);
    const properties = { id: `path-${rank}`, role: "option", ariaSelected: String(chosen), className: alive ? "" : "dropped" };
    const row = element("div", properties, element("small", {}, rank), this.#bits(branch), gauge, element("span", {}, ...badges.filter(Boolean)));
    if (verdict) row.title = `The message ${verdict.message}`;
    row.addEventListener("click", () => this.#choose(branch));
    row.addEventListener("pointerenter", (event) => event.pointerType === "mouse" && this.#point(branch));
    return row;
  }

  /** A path's guesses. Those that are not the sent bits stand out. */
  #bits(branch) {
    const { stages, checks, recording } = this.paths;
    const guesses = ancestry(branch).filter(({ stage }) => stages[stage].bit !== null);
    const all = recording.sentBits.length;
    if (all <= Math.max(8, (this.#width - BESIDE_BITS) / A_BIT)) {
      // A gap sets off the checks that end the word. 5G has others among the message's bits.
      const tail = [...recording.sentBits].findLastIndex((_, bit) => !checks[bit]) + 1;
      const letter = ({ guess, wrong }, bit) =>
        element(wrong ? "u" : "span", { className: bit === tail ? "check" : "", title: checks[bit] ?? "" }, guess);
      return element("code", { style: `min-width: ${all + 1}ch` }, ...guesses.map(letter));
    }
    const part = (bits) => `${(100 * bits) / all}%`;
    const marks = guesses.flatMap(({ wrong }, bit) => (wrong ? [`#0000 0 ${part(bit)}, var(--erased) 0 calc(${part(bit)} + max(1.5px, ${part(1)}))`] : []));
    const strip = element("span", { className: "strip", role: "img", ariaLabel: `${marks.length} of ${guesses.length} bits wrong` });
    strip.title = strip.ariaLabel;
    strip.style.backgroundImage = `linear-gradient(90deg, ${[...marks, "#0000 0 100%"].join(", ")}), linear-gradient(90deg, var(--line) ${part(guesses.length)}, #0000 0)`;
    return strip;
  }
}
