// The channel tree, in a pane beside the circuit. Each vertex stands level with the rows that are its own.

import { clamp } from "player/dom.js";

const PAD = 10;
const DOT = 7;

/** Beside an exponent there is room for two digits only. */
const brief = (text) => text.replace(/\d\.\d+(?=e)/, (digits) => Number(digits).toFixed(1));

export class TreePane {
  /** Sizes are in pixels. A vertex whose rows run out of view stays at the middle of those that are left. */
  constructor(recording, camera, width) {
    this.depth = recording.code.depth;
    this.font = clamp(Math.min(width / 19, 0.5 * camera.scale), 12, 21);
    const [height, leafWidth, splitWidth] = [1.65 * this.font, 7 * this.font, 4.3 * this.font];
    const leafLeft = width - PAD - leafWidth;
    const lastLeft = leafLeft - 8 - (2 * camera.scale < height ? 3 * DOT : splitWidth); // of the deepest splits
    const stride = Math.min((lastLeft - PAD) / Math.max(this.depth - 1, 1), splitWidth + 24);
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
        const tall = vertex.rows > 1 ? spot.room - gap : Math.min(spot.room - gap, 1.2 * height);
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

  vertexAt(x, y) {
    const hit = ([, spot]) =>
      x >= spot.left - 3 &&
      x <= spot.left + spot.width + 3 &&
      Math.abs(y - spot.y) <= spot.height / 2 + Math.min(3, spot.room / 8);
    return [...this.spots].findLast(hit)?.[0] ?? null;
  }

  paint(brush, active, lit) {
    const branches = [];
    for (const [vertex, spot] of this.spots) {
      const parent = this.spots.get(vertex.parent);
      if (!parent) continue;
      const x = parent.left + (parent.labelled ? this.stem : parent.width / 2);
      branches.push([x, parent.y, x, spot.y, spot.left, spot.y]);
      const apart = spot.y - parent.y;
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
    if (![...this.spots.values()].some(covers)) brush.text(sign, x, y, 1.15 * this.font, "muted");
  }

  #vertex(brush, { role, z, zText, rows }, { left, y, width, height, labelled }) {
    const [stroke, fill] =
      role === "utilized" ? ["one", "utilized"] : ["muted", role === "split" ? "paper" : "frozen"];
    const [middle, top] = [left + width / 2, y - height / 2];
    if (!labelled && role === "split") return brush.block(left, top, width, height, "muted");
    if (!labelled) {
      brush.block(left, top, width, height, role === "utilized" ? "one" : "frozen");
      return brush.block(left, top, width * z, height, "chain");
    }
    const radius = Math.min(6, height / 4);
    brush.box(middle, y, width, height, radius, { fill });
    if (z) brush.box(left + (width * z) / 2, y, width * z, height, radius, { fill: "erasedTint" });
    brush.box(middle, y, width, height, radius, { stroke, line: role === "utilized" ? 2 : 1 });
    const size = Math.min(this.font, 0.85 * height);
    if (role === "split") return brush.text(brief(zText), middle, y, size, "ink", { room: width - 8 });
    const copies = rows > 1 && height > 3 * size;
    const line = copies ? y - 0.6 * size : y;
    brush.text(role === "utilized" ? "U" : "F", left + 6, line, size, stroke, { bold: true, align: "left" });
    brush.text(brief(zText), left + width - 6, line, size, "ink", {
      align: "right",
      room: width - 14 - size,
    });
    if (copies)
      brush.text(`${rows} copies`, left + width - 6, y + 0.7 * size, 0.9 * size, "muted", { align: "right" });
  }
}
