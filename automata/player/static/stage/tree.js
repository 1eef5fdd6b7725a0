// The channel tree, in a pane beside the circuit. Each vertex stands level with the rows that are its own.

import { clamp } from "player/dom.js";

const PAD = 10;
const DOT = 7;
const MARKS = { utilized: "U", frozen: "F", open: "…" }; // an open leaf is yet to be split
const TAB = 5; // the width of the mark beside a utilized leaf that is too thin for its U

/** Beside an exponent there is room for two digits only. */
const brief = (text) => text.replace(/\d\.\d+(?=e)/, (digits) => Number(digits).toFixed(1));

const overlap = (one, other) =>
  one.left < other.left + other.width &&
  other.left < one.left + one.width &&
  Math.abs(one.y - other.y) < (one.height + other.height) / 2;

export class TreePane {
  #taken = []; // the boxes of all that is painted

  /** Sizes are in pixels. A vertex whose rows run out of view stays at the middle of those that are left.
   * A tree that is `alone` spreads out in the middle of its pane, and any other keeps to the circuit's side. */
  constructor(recording, camera, width, alone) {
    this.depth = recording.code.depth;
    this.font = clamp(Math.min(width / 19, 0.5 * camera.scale), 12, 21);
    const [height, leafWidth, splitWidth] = [1.65 * this.font, 7 * this.font, 4.3 * this.font];
    const longest = splitWidth + (alone ? 64 : 24); // of the strides from one depth to the next
    const spare = alone ? Math.max(width - 2 * PAD - leafWidth - this.depth * longest, 0) : 0;
    const leafLeft = width - PAD - leafWidth - spare / 2;
    const lastGap = spare ? longest - splitWidth : 8;
    const lastLeft = leafLeft - lastGap - (2 * camera.scale < height ? 3 * DOT : splitWidth); // of the deepest splits
    const stride = Math.min((lastLeft - PAD) / Math.max(this.depth - 1, 1), longest);
    const rootLeft = lastLeft - stride * (this.depth - 1);
    const { top, height: viewHeight } = camera.view;

    this.spots = new Map();
    for (const vertex of recording.vertices) {
      const from = Math.max(camera.screenY(vertex.top), top);
      const to = Math.min(camera.screenY(vertex.top + vertex.rows), top + viewHeight);
      const spot = { y: (from + to) / 2, room: to - from };
      if (vertex.role === "split") {
        const left = rootLeft + stride * vertex.path.length;
        const labelled = spot.room >= 2 * height + 4 && left + splitWidth < leafLeft;
        Object.assign(spot, { left, labelled, width: splitWidth, height });
      } else {
        const gap = Math.min(spot.room / 8, 0.3 * camera.scale);
        const tall = vertex.rows > 1 ? spot.room - gap : Math.min(spot.room - gap, 1.55 * height);
        Object.assign(spot, { left: leafLeft, labelled: tall >= 10, width: leafWidth, height: tall });
      }
      if (spot.room > 0) this.spots.set(vertex, spot);
    }
    this.line = clamp(camera.scale / 4, 0.5, 1);
    this.stem = Math.min(14, stride / 2);
    this.#makeRoom();
  }

  /** Where labels would collide, the deeper vertex keeps its own and the other shrinks to a dot. */
  #makeRoom() {
    const deeper = [];
    for (const [vertex, spot] of [...this.spots].reverse()) {
      if (vertex.role !== "split") continue;
      const touches = (other) =>
        Math.abs(other.y - spot.y) < (other.height + spot.height) / 2 + 3 &&
        other.left < spot.left + spot.width;
      if (spot.labelled && deeper.some((other) => other.left > spot.left && touches(other)))
        spot.labelled = false;
      if (!spot.labelled) {
        const size = Math.min(DOT, spot.room / 2);
        Object.assign(spot, { left: spot.left + this.stem - size / 2, width: size, height: size });
      }
      deeper.push(spot);
    }
  }

  /** The vertex nearest to a point, if it is within `reach` pixels. */
  vertexAt(x, y, reach) {
    let [nearest, least] = [null, reach + 3];
    for (const [vertex, spot] of this.spots) {
      const across = Math.max(spot.left - x, x - spot.left - spot.width, 0);
      const away = Math.max(across, Math.abs(y - spot.y) - spot.height / 2);
      if (away <= least) [nearest, least] = [vertex, away];
    }
    return nearest;
  }

  paint(brush, active, lit) {
    const branches = [];
    this.#taken = [...this.spots.values()];
    for (const [vertex, spot] of this.spots) {
      const parent = this.spots.get(vertex.parent);
      if (!parent) continue;
      const x = parent.left + (parent.labelled ? this.stem : parent.width / 2);
      branches.push([x, parent.y, x, spot.y, spot.left, spot.y]);
      const apart = spot.y - parent.y;
      this.#taken.push(
        { left: x - 1, width: 2, y: parent.y + apart / 2, height: Math.abs(apart) },
        { left: x, width: spot.left - x, y: spot.y, height: 2 },
      );
      if (parent.labelled && Math.abs(apart) > 0.7 * parent.height && spot.left - x > this.font) {
        this.#sign(
          brush,
          vertex.label.at(-1),
          x + 0.5 * this.font,
          spot.y + Math.sign(apart) * 0.65 * this.font,
        );
      }
    }
    brush.lines(branches, "muted", this.line);
    for (const [vertex, fill] of [
      [lit, "lit"],
      [active, "active"],
    ]) {
      const spot = this.spots.get(vertex);
      const margin = vertex === lit && vertex === active && fill === "lit" ? 16 : 9;
      if (spot)
        brush.box(spot.left + spot.width / 2, spot.y, spot.width + margin, spot.height + margin, 9, { fill });
    }
    for (const [vertex, spot] of this.spots) this.#vertex(brush, vertex, spot);
    for (const [vertex, spot] of this.spots) {
      if (spot.labelled && vertex.role === "split") this.#name(brush, vertex.label, spot);
    }
    for (const spot of [lit, active].map((vertex) => this.spots.get(vertex))) {
      if (!spot || spot.labelled) continue; // its neighbours would hide the halo of so small a vertex
      brush.box(spot.left + spot.width / 2, spot.y, spot.width + 5, spot.height + 5, 3, {
        stroke: "ink",
        line: 1.5,
      });
    }
  }

  /** ♭ or ♯ beside a branch, unless a label is in its way. */
  #sign(brush, sign, x, y) {
    const half = 0.5 * this.font;
    const covers = (spot) =>
      spot.labelled && spot.left < x + half && Math.abs(spot.y - y) < spot.height / 2 + half;
    if ([...this.spots.values()].some(covers)) return;
    this.#taken.push({ left: x - half, width: 2 * half, y, height: 2 * half });
    brush.text(sign, x, y, 1.15 * this.font, "muted");
  }

  /** A split's name stands at a corner of it that no vertex, branch or sign has taken. */
  #name(brush, name, spot) {
    const size = Math.max(0.85 * this.font, 11);
    const [stem, width] = [spot.left + this.stem, brush.widthOf(name, size)];
    const lefts = width < 3.5 * size ? [stem + 4, stem - 4 - width] : [stem + 4]; // a long one would stray
    const corners = lefts.flatMap((left) =>
      [-1, 1].map((side) => ({ left, width, y: spot.y + side * ((spot.height + size) / 2 + 7), height: size })),
    );
    const free = corners.find((box) => box.left > 0 && !this.#taken.some((other) => overlap(box, other)));
    if (!free) return;
    this.#taken.push(free);
    brush.text(name, free.left, free.y, size, "ink", { align: "left" });
  }

  #vertex(brush, vertex, spot) {
    const [{ z, zText }, { left, y, width, height, labelled }] = [vertex, spot];
    const role = vertex.open ? "open" : vertex.role;
    const [stroke, fill] =
      role === "utilized" ? ["one", "utilized"] : ["muted", role === "frozen" ? "frozen" : "paper"];
    const [middle, top] = [left + width / 2, y - height / 2];
    if (!labelled && role === "split") return brush.block(left, top, width, height, "muted");
    if (!labelled) {
      if (role === "utilized") brush.block(left + width + 2, top, TAB, height, "one");
      brush.block(left, top, width, height, "frozen");
      return brush.block(left, top, width * z, height, "chain");
    }
    const radius = Math.min(6, height / 4);
    brush.box(middle, y, width, height, radius, { fill });
    if (z) brush.box(left + (width * z) / 2, y, width * z, height, radius, { fill: "erasedTint" });
    brush.box(middle, y, width, height, radius, { stroke, line: role === "utilized" ? 2 : 1, dash: vertex.open ? 5 : 0 });
    const size = Math.min(this.font, 0.85 * height);
    if (role === "split") return brush.text(brief(zText), middle, y, size, "ink", { room: width - 8 });
    brush.text(MARKS[role], left + 6, y, size, stroke, { bold: true, align: "left" });
    leafWords(brush, vertex, spot, size);
  }
}

/** A leaf's Z, then its name and its copies as far as there is room. */
function leafWords(brush, { label, zText, rows }, { left, y, width, height }, largest) {
  const z = brief(zText);
  const stacked = height >= 26;
  const size = stacked ? Math.min(largest, height / 2.3) : largest;
  const [small, room] = [Math.max(0.85 * size, Math.min(size, 11)), width - 14 - largest];
  const spare = room - brush.widthOf(label, small);
  const lines = [[z, size, "ink"]];
  if (stacked && spare >= 0) lines.unshift([label, small, "ink"]);
  else if (spare >= brush.widthOf(z, size) + 4)
    brush.text(label, left + 8 + largest, y, small, "ink", { align: "left" });
  if (rows > 1 && height > 1.25 * size * (lines.length + 1)) lines.push([`${rows} copies`, small, "muted"]);
  lines.forEach(([words, ...style], index) => {
    const line = y + 1.1 * size * (index - (lines.length - 1) / 2);
    brush.text(words, left + width - 6, line, ...style, { align: "right", room });
  });
}
