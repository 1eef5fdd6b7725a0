// The paths from left to right, up to one stage. A line is as thick as the living paths that descend from it.

import { clamp } from "player/dom.js";
import { ancestry } from "decoders/scl/paths.js";

const MARGIN = { left: 28, right: 22, top: 20, bottom: 8 };
const FROZEN = 0.7; // the width of a frozen receiver's column, to a utilized one's
const LEADING = 0.2; // the same before the first fork
const STUB = 0.62; // how far into its column a dropped path gets
const FEW = 8; // up to this many paths, every guess and every dropped path is drawn,
const ROOMY = 20; // if a column has this many pixels
const EVEN = 0.68; // of the height
const MOST_SPACING = 56; // pixels

export class Chart {
  /** With `byMetric`, a path sinks as it gains metric. Otherwise 0 forks up and 1 down, and no lines cross. */
  constructor(paths, width, height, byMetric) {
    Object.assign(this, { paths, byMetric, places: new Map() });
    Object.assign(this, { left: byMetric ? MARGIN.left : 10, right: width - MARGIN.right });
    Object.assign(this, { top: MARGIN.top + 8, bottom: height - MARGIN.bottom - 4 });
    const { stages } = paths;
    this.most = Math.max(...stages.map(({ alive }) => alive.length));
    this.few = this.most <= FEW;
    let sum = 0;
    const weight = ({ bit, alive }) => (bit !== null ? 1 : alive[0].bits ? FROZEN : LEADING);
    const sums = stages.map((each, stage) => (sum += stage && weight(each)));
    this.column = (this.right - this.left) / (sum || 1);
    this.xs = sums.map((each) => this.left + each * this.column);
    this.detailed = this.few && this.column >= ROOMY;
    this.spacing = Math.min(MOST_SPACING, (this.bottom - this.top) / this.most);
    if (byMetric) this.#placeByMetric();
    else this.#placeByBits();
  }

  #placeByMetric() {
    const all = this.paths.stages.flatMap(({ branches }) => branches);
    const worst = (some) => some.reduce((most, { metric }) => (metric < Infinity ? Math.max(most, metric) : most), 0);
    this.knee = worst([...this.paths.stages.at(-1).alive, ...all.filter(({ sent }) => sent)]) || worst(all) || 1;
    for (const { branches } of this.paths.stages) {
      for (let first = 0, next = 0; first < branches.length; first = next) {
        while (branches[next]?.metric === branches[first].metric) next += 1;
        const apart = Math.min(5, 14 / (next - first)); // paths that tie lie side by side
        branches.slice(first, next).forEach((branch, index) => {
          this.#place(branch, this.#depth(branch.metric) + (index - (next - first - 1) / 2) * apart);
        });
      }
    }
  }

  /** The scale is even as far as the last paths get, and then closes up, so that ∞ is at the bottom. */
  #depth(metric) {
    const [even, rest] = [(EVEN * metric) / this.knee, 1 - EVEN];
    const part = even <= EVEN ? even : 1 - rest ** 2 / (rest + even - EVEN);
    return this.top + part * (this.bottom - this.top);
  }

  #placeByBits() {
    let all = this.paths.stages[0].branches;
    while (all.length) {
      const alive = all.filter((branch) => branch.alive);
      const first = (this.top + this.bottom - (alive.length - 1) * this.spacing) / 2;
      alive.forEach((branch, index) => this.#place(branch, first + index * this.spacing));
      for (const branch of all.filter((each) => !each.alive)) {
        const side = branch.parent.children.length > 1 ? 2 * branch.guess - 1 : 0;
        this.#place(branch, this.places.get(branch.parent)[1] + 0.36 * side * this.spacing);
      }
      all = alive.flatMap(({ children }) => children.toSorted((one, other) => one.guess - other.guess));
    }
  }

  #place(branch, y) {
    const { stage, alive } = branch;
    const [from, to] = [this.xs[Math.max(stage - 1, 0)], this.xs[stage]];
    this.places.set(branch, [alive || this.byMetric ? to : from + STUB * (to - from), y]);
  }

  /** The branch nearest to a point, among those drawn by this stage. */
  branchAt(x, y, stage) {
    const column = clamp(this.xs.findLastIndex((each) => each < x - 0.25 * this.column) + 1, 0, stage);
    const away = (branch) => Math.abs(this.places.get(branch)[1] - y);
    const drawn = this.paths.stages[column].branches.filter(({ alive, sent }) => alive || sent || this.detailed);
    return drawn.reduce((best, branch) => (away(branch) < away(best) ? branch : best));
  }

  paint(brush, stage, pointed) {
    this.brush = brush;
    const stages = this.paths.stages.slice(0, stage + 1);
    const branches = stages.flatMap((each) => each.branches);
    const heirs = new Map(stages[stage].alive.map((branch) => [branch, 1]));
    for (const branch of branches.toReversed())
      if (heirs.has(branch) && branch.parent) heirs.set(branch.parent, (heirs.get(branch.parent) ?? 0) + heirs.get(branch));
    const thin = clamp(this.spacing / 5, 0.7, 1.7);
    const width = (branch) => thin * (heirs.get(branch) ?? 1) ** 0.38;
    const sent = branches.filter((branch) => branch.sent);
    const recent = (branch) => branch.stage === stage && !stages[stage].alive[0].verdict;
    const dropped = branches.filter((branch) => !branch.alive && (this.detailed || recent(branch)));
    const ends = branches.filter((each) => each.alive && each.stage < stage && !each.heir.alive);

    this.#columns(stage);
    if (this.byMetric) this.#scale();
    if (pointed) this.#stroke(ancestry(pointed), "lit", (branch) => width(branch) + 7);
    this.#stroke(this.paths.line.slice(0, stage + 1), "active", (branch) => width(branch) + 8);
    this.#stroke(dropped, "chain", () => Math.min(thin, 1.2));
    this.#stroke(branches.filter((branch) => branch.alive && !heirs.has(branch)), "wire", () => 0.8 * thin);
    for (const branch of this.detailed ? [] : ends) this.#cross(branch, this.few ? 2.2 : 1.3, this.few ? 1.1 : 0.7);
    this.#stroke([...heirs.keys()], "zero", width);
    this.#stroke(sent, "repair", (branch) => Math.max(width(branch), 2.6));
    for (const branch of dropped) this.#cross(branch, this.few ? 3 : 1.5);
    this.#tips(stages[stage].alive, branches);
    this.#name(sent.at(-1));
  }

  /** A band for each utilized receiver, under its name. */
  #columns(now) {
    const { brush, xs, paths } = this;
    const height = this.bottom + 6 - MARGIN.top;
    let taken = 0;
    paths.stages.forEach(({ bit, node }, stage) => {
      if (!stage) return;
      const [left, width] = [xs[stage - 1], xs[stage] - xs[stage - 1]];
      const checks = paths.checks[bit];
      const gap = width > 5 ? 1 : -0.3;
      if (bit !== null) brush.block(left + gap, MARGIN.top, width - gap, height, checks ? "repetition" : "band");
      const name = checks ?? node.mark;
      const half = brush.widthOf(name, 12) / 2 + 3;
      if (left + width / 2 - half < taken || (bit === null && width < 16)) return;
      brush.text(name, left + width / 2, 9, 12, bit === null || checks ? "muted" : "one");
      taken = left + width / 2 + half + (this.column < 26 ? 14 : 0);
    });
    brush.lines([[xs[now], MARGIN.top, xs[now], MARGIN.top + height]], "muted", 1, 3);
  }

  #scale() {
    const rough = this.knee / clamp((this.bottom - this.top) / 50, 2, 6);
    const power = 10 ** Math.floor(Math.log10(rough));
    const stride = power * [1, 2, 5, 10].find((each) => each * power >= rough);
    let above = -Infinity;
    for (let mark = 0; mark < 30; mark += 1) {
      const [metric, y] = [Number((mark * stride).toPrecision(3)), this.#depth(mark * stride)];
      if (y < above + 15) continue;
      above = y;
      this.brush.lines([[this.left - 3, y, this.right, y]], "wire", 0.4);
      this.brush.text(String(metric), this.left - 7, y, 11, "muted", { align: "right", room: this.left - 8 });
    }
  }

  #stroke(branches, colour, widthOf) {
    for (const branch of branches)
      if (branch.parent) this.brush.bend(this.places.get(branch.parent), this.places.get(branch), colour, widthOf(branch));
  }

  #cross(branch, size, line = 1.3) {
    const [x, y] = this.places.get(branch);
    const strokes = [1, -1].map((side) => [x - size, y - side * size, x + size, y + side * size]);
    this.brush.lines(strokes, "erased", line);
  }

  /** Where there is room, each guess is a bit on its line. The living end in dots, or in the CRC's verdicts. */
  #tips(alive, branches) {
    const { brush, paths } = this;
    const size = clamp(this.spacing / 1.5, 2.5, 7);
    for (const branch of alive)
      brush.box(...this.places.get(branch), size, size, size / 2, { fill: branch.sent ? "repair" : "zero" });
    if (this.detailed && this.spacing >= 14) {
      const guesses = branches.filter((each) => each.alive && paths.stages[each.stage].bit !== null);
      for (const branch of this.#apart(guesses, (each) => 2 * paths.line.includes(each) + each.sent)) {
        const look = paths.recording.looks.get(String(branch.guess));
        brush.token({ ...look, colour: branch.sent ? "repair" : "zero" }, ...this.places.get(branch), 7, 0, false);
      }
    }
    const judged = paths.crc ? alive.filter(({ verdict }) => verdict) : [];
    for (const branch of this.#apart(judged, ({ verdict }) => 2 * verdict.wins + verdict.passes)) {
      const [[x, y], { passes }] = [this.places.get(branch), branch.verdict];
      brush.text(passes ? "✓" : "✗", x + 15, y, 13, passes ? "repair" : "erased", { bold: passes });
    }
  }

  /** As many as can be marked without one covering another, the weightiest first. */
  #apart(branches, weight) {
    const covers = (one, other) =>
      one.stage === other.stage && Math.abs(this.places.get(one)[1] - this.places.get(other)[1]) < 13;
    const kept = [];
    for (const branch of branches.toSorted((one, other) => weight(other) - weight(one)))
      if (!kept.some((other) => covers(branch, other))) kept.push(branch);
    return kept;
  }

  /** The end of the sent path has its name, and its rank once it has fallen off. */
  #name(branch) {
    const { brush } = this;
    const [x, y] = this.places.get(branch);
    const words = branch.alive ? "sent" : `sent: fell off at rank ${branch.rank}`;
    if (!branch.alive) this.#cross(branch, 6, 3);
    const width = 1.12 * brush.widthOf(words, 12) + 10;
    const ahead = x + 14 + width < this.right && branch.stage < this.paths.stages.length - 1;
    const middle = ahead ? x + 14 + width / 2 : Math.max(x - 10 - width / 2, width / 2);
    const level = ahead ? y : y + (y - 30 > MARGIN.top && (branch.rank === 1 || y + 30 > this.bottom) ? -20 : 20);
    const colour = branch.alive ? "repair" : "erased";
    if (!ahead) brush.lines([[x - 5, (3 * y + level) / 4, middle + width / 2 - 6, level]], colour, 1.5);
    brush.box(middle, level, width, 17, 8, { fill: colour, stroke: "paper" });
    brush.text(words, middle, level, 12, "paper", { bold: true });
  }
}
