// The circuit at one step. It has every symbol; overview.js paints it from further out.

import { clamp } from "player/dom.js";
import { BOXES, isFitted, penOf } from "player/stage/boxes.js";
import { paintRepeats } from "player/stage/fit.js";
import { between, heightAt, withinRows } from "player/stage/polyline.js";

const TOKEN = 0.35; // its radius, in rows
const IDLE = { colour: "wire", width: 0.045 };
/** The paper's letters for a device's upper and lower wire, on its left and on its right. */
const LETTERS = {
  encoder: { inputs: ["u", "v"], outputs: ["u+v", "v"] },
  decoder: { inputs: ["y", "z"], outputs: ["û", "v̂"] },
};

export class CircuitPainter {
  /** The boxes of the letters that name the active device's wires. */
  tags = [];

  /** Symbols sent after step `settled` have come `progress` of their way. `lit` are the automata
   * with a blue halo. With `half`, the picture ends at the channels. */
  constructor(brush, camera, { recording, step, settled, progress, active, lit, half, feedback }) {
    Object.assign(this, { brush, camera, recording, step, settled, progress, active, lit, half, feedback });
    this.unit = camera.unit;
    this.failure = half ? null : recording.failureBy(step);
    this.origin = [camera.screenX(0), camera.screenY(0)];
    this.scales = [camera.scaleX, camera.scale];
    const { left, right, top, bottom } = camera.visible;
    this.view = { left: left - 1, right: right + 1, top: top - 1, bottom: bottom + 1 };
  }

  paint() {
    const { recording, failure } = this;
    const seen = (nodes = []) => nodes.filter((node) => this.sees(node));
    const tracks = this.tracks(recording.tracks);
    const halo = (margin) => clamp(margin, 3 / this.unit, 9 / this.unit);
    for (const node of seen(this.lit)) this.#ring(node, halo(0.16), { fill: "lit" });
    if (this.active) this.#ring(this.active, halo(0.19), { fill: "active" });
    this.brush.lines(
      this.tracks(failure?.chain ?? []).map((track) => this.wire(track)),
      "chain",
      0.4 * this.unit,
    );
    this.spread(tracks, "spread", 0.4 * this.unit);
    this.news(tracks, "lit", 0.4 * this.unit);
    this.wires(tracks);
    for (const node of seen(recording.nodes)) this.#automaton(node);
    this.tags = this.active?.kind in LETTERS ? this.#letters(this.active) : [];
    for (const track of tracks) this.#symbols(track);
    for (const { letter, x, y, width, height, size } of this.tags) {
      this.brush.box(x, y, width, height, 0.3 * size, { fill: "active", stroke: "paper" });
      this.brush.text(letter, x, y - 0.06 * size, size, "ink");
    }
    if (!failure) return;
    const pen = { stroke: "erased", line: Math.max(2, 0.1 * this.unit) };
    this.#ring(failure.receiver, 0.08, pen);
    for (const channel of seen(failure.cause)) this.#ring(channel, 0, pen);
    for (const share of failure.shares) this.#share(share);
    this.repair();
  }

  sees({ x, y }) {
    const { left, right, top, bottom } = this.view;
    return x > left && x < right && y > top && y < bottom && !(this.half && x > 0);
  }

  /** Those that may cross the view. */
  tracks(all) {
    const { left, right, top, bottom } = this.view;
    return (this.half ? all.filter(({ target }) => target.x <= 0) : all).filter(
      (track) => track.target.x > left && track.source.x < right && track.bottom > top && track.top < bottom,
    );
  }

  screen(points) {
    return points.map((value, index) => this.origin[index & 1] + value * this.scales[index & 1]);
  }

  wire(track) {
    const [{ top, bottom }, { points }] = [this.view, track];
    return this.screen(track.top < top || track.bottom > bottom ? withinRows(points, top, bottom) : points);
  }

  /** Shade the wires that have fed back a wrong bit. */
  spread(tracks, colour, width) {
    const wrong = tracks.filter(({ back }) => back?.wrong && back.sent <= this.settled);
    this.brush.lines(wrong.map((track) => this.wire(track)), colour, width);
  }

  /** Shade the wires whose symbol is not that of the pass before. A failure's own shading comes first. */
  news(tracks, colour, width) {
    const isNews = (passage) => passage?.news && passage.sent <= this.settled;
    const changed = tracks.filter(({ forward, back }) => isNews(forward) || isNews(back));
    if (!this.failure?.chain.length) this.brush.lines(changed.map((track) => this.wire(track)), colour, width);
  }

  wires(tracks) {
    const groups = new Map();
    const add = (look, line) => (groups.get(look) ?? groups.set(look, []).get(look)).push(line);
    for (const track of tracks) {
      const { forward, points } = track;
      add(forward?.sent <= this.settled ? forward.look : IDLE, this.wire(track));
      if (forward?.sent > this.settled && forward.sent <= this.step)
        add(forward.look, this.screen(between(points, points[0], this.#tokenX(track, false))));
    }
    const height = (look) => (look === IDLE ? 0 : look.width);
    for (const [look, lines] of [...groups].sort(([a], [b]) => height(a) - height(b))) this.stroke(lines, look);
  }

  stroke(lines, { colour, width, lost, hollow }) {
    const { brush, unit } = this;
    brush.lines(lines, colour, Math.max(width * unit, 1), lost ? Math.max(0.16 * unit, 3) : 0);
    const core = width * unit - 2 * Math.max(this.recording.layout.edge * unit, 0.8);
    if (hollow && core > 0) brush.lines(lines, "paper", core);
  }

  #ring(node, margin, pen) {
    const [x, y] = this.screen([node.x, node.y]);
    const [width, height] = [node.width * this.scales[0], node.height * this.scales[1]];
    const extra = 2 * margin * this.unit;
    this.brush.box(x, y, width + extra, height + extra, (0.12 + margin) * this.unit, pen);
  }

  #automaton(node) {
    const { brush, unit, recording } = this;
    const memory = recording.remembered(node, this.step);
    const kept = recording.kept(node, this.step).filter(([letter]) => letter !== memory?.[0]);
    const harms = recording.harms(node);
    const open = node.vertex.open && node.role;
    const pen = penOf(node, recording, this.step);
    const [x, y] = this.screen([node.x, node.y]);
    const width = node.width * this.scales[0];
    if (node.copies?.length > 1) paintRepeats(this, node);
    this.#ring(node, 0, { ...pen, line: Math.max(1, 0.045 * unit), dash: harms || open ? 0.16 * unit : 0 });

    const glyph = recording.layout.glyphs[node.kind];
    const bit = !open && recording.bitOf(node, this.step);
    const size = (share) => Math.max(share * unit, Math.min(0.72 * unit, 12));
    if (glyph) {
      if (memory) {
        this.#memory(memory, x, y, width, size(0.43), kept.length > 0);
      } else if ((this.scales[1] >= 26 && unit >= 18) || !kept.length) {
        brush.lines(
          [glyph.flatMap(([dx, dy]) => [x + dx * unit, y + dy * unit])],
          pen.stroke,
          Math.max(1, 0.045 * unit),
        );
      }
      kept.forEach(([letter, symbol], index) => {
        const { text, colour } = recording.looks.get(symbol);
        const style = { bold: true, room: (unit < 20 ? 1.1 : 0.92) * width };
        brush.text(
          text.length > 1 ? text : `${letter}=${text}`,
          x,
          y + (index - 0.5) * (unit < 18 ? 0.8 : 1) * this.scales[1],
          size(0.43),
          colour,
          style,
        );
      });
    } else if (bit) {
      const wrong = recording.hasLost(node, this.step) && !bit.lost;
      const [text, colour] = wrong ? [`${bit.text}×`, "erased"] : [bit.text, bit.colour];
      brush.text(text, x, y, size(0.56), colour, { bold: true, room: 0.88 * width });
      const side = Math.sign(node.x);
      const style = { align: side < 0 ? "right" : "left" };
      if (this.camera.namesBits)
        brush.text(node.mark, x + side * (width / 2 + 0.24 * unit), y, size(0.4), "one", style);
    } else {
      const colour = harms ? "erased" : node.bit !== null ? "one" : isFitted(node) ? "unknown" : "muted";
      brush.text(node.mark, x, y, size(0.45), colour, { room: 0.88 * width });
    }
  }

  /** What a decoder keeps from pass to pass is in its middle, unless it would crowd what it keeps for now. */
  #memory([letter, symbol], x, y, width, size, shared) {
    if (shared && this.unit < 20) return;
    const { text } = this.recording.looks.get(symbol);
    const words = text.length > 1 ? text : `${letter}=${text}`;
    this.brush.text(words, x, y, shared ? 0.85 * size : size, "feedback", { room: 0.92 * width });
  }

  /** The tags of a device's wires. Each sits on its wire, or steps off it where a symbol waits. */
  #letters(node) {
    const { brush, unit } = this;
    const { top, height: room } = this.camera.view;
    const size = clamp(0.42 * unit, 12, 26);
    const tags = [];
    for (const [pins, letters] of Object.entries(LETTERS[node.kind])) {
      const side = pins === "inputs" ? -1 : 1;
      for (const track of node[pins]) {
        const pinY = side < 0 ? track.points.at(-1) : track.points[1];
        const below = pinY > node.y;
        const letter = letters[Number(below)];
        const [width, height] = [brush.widthOf(letter, size) + 0.5 * size, 1.2 * size];
        const [edge, wireY] = this.screen([node.x + (side * node.width) / 2, pinY]);
        const x = edge + side * (width / 2 + (unit < 20 ? 0.15 : 0.36) * unit);
        const crowded = [false, true].some(
          (back) =>
            this.#waits(back ? track.back : track.forward) &&
            Math.abs(this.screen([this.#tokenRest(track, back)])[0] - x) < width / 2 + this.#tokenRadius,
        );
        const y = wireY + (crowded ? (below ? 1 : -1) * (this.#tokenRadius + 0.45 * height) : 0);
        const lowest = this.camera.fitted ? top + room - height / 2 : Infinity;
        tags.push({ letter, x, y: Math.min(y, lowest), width, height, size });
      }
    }
    return tags;
  }

  #waits(passage) {
    return passage?.sent <= this.step && passage.taken > this.step;
  }

  get #tokenRadius() {
    return Math.max(TOKEN * this.unit, Math.min(0.46 * this.unit, 8));
  }

  /** A symbol waits in front of the pin that will take it. */
  #tokenRest({ points, forward, back }, returning) {
    const long = (returning ? back : forward).look.text.length > 1;
    const inset = (this.recording.layout.stub + (long ? 0.05 : -0.04)) * (this.unit / this.scales[0]) ** 0.5;
    return returning ? points[0] + inset : points.at(-2) - inset;
  }

  #tokenX(track, returning) {
    const { points, forward, back } = track;
    const [start, rest] = [returning ? points.at(-2) : points[0], this.#tokenRest(track, returning)];
    return (returning ? back : forward).sent > this.settled ? start + (rest - start) * this.progress : rest;
  }

  #symbols(track) {
    const { brush, unit } = this;
    for (const [passage, returning] of [
      [track.forward, false],
      [track.back, true],
    ]) {
      if (!passage || passage.sent > this.step || (returning && !this.feedback)) continue;
      const along = this.#tokenX(track, returning);
      const [x, y] = this.screen([along, heightAt(track.points, along)]);
      const { text, width, lost } = passage.look;
      const colour = passage.wrong ? "erased" : returning && !lost ? "feedback" : passage.look.colour;
      const long = text.length > 1;
      // Feedback rests at a channel for good, and must not hide a long value there.
      const hides = returning && track.source.kind === "channel" && track.forward.look.text.length > 1;
      if (passage.taken > this.step && !hides) {
        brush.token({ ...passage.look, colour }, x, y, this.#tokenRadius, long ? 0.18 * unit : 0, returning);
      } else {
        const side = returning ? -unit : unit; // once taken, it leaves its text behind
        const [right, up] = [long ? 0.04 : 0.26, Math.max(0.29, 0.19 + width / 2)];
        this.#trace(text, x + right * side, y - up * side, -Math.sign(side), colour, track);
      }
    }
  }

  /** The text that a symbol leaves behind. It moves `away` from its wire to clear a tag or a waiting reply. */
  #trace(text, x, y, away, colour, track) {
    const [size, room] = [0.35 * this.unit, 0.95 * this.scales[0]];
    const boxes = [...this.tags];
    if (this.feedback && this.#waits(track.back) && track.source.kind !== "channel") {
      const along = this.#tokenRest(track, true);
      const [restX, restY] = this.screen([along, heightAt(track.points, along)]);
      boxes.push({ x: restX, y: restY, width: 1.6 * this.#tokenRadius, height: 1.8 * this.#tokenRadius });
    }
    const inTheWay = (at) =>
      boxes.find(
        (tag) =>
          Math.abs(tag.y - at) < tag.height / 2 + 0.45 * size &&
          Math.abs(tag.x - x) < (tag.width + Math.min(this.brush.widthOf(text, size), room)) / 2 + 1,
      );
    const tag = inTheWay(y);
    const clear = tag ? tag.y + away * (tag.height / 2 + 0.5 * size) : y;
    // Any further, and it would seem to belong to the next wire.
    if (Math.abs(clear - y) < 0.3 * this.scales[1] && !inTheWay(clear))
      this.brush.text(text, x, clear, size, colour, { room });
  }

  #share({ channel, text }) {
    const { brush, unit } = this;
    if (unit < 22) return; // too small to read; the story has them too
    const [[x, y], width] = [this.screen([-1.12, channel.y + 0.14]), 0.84 * this.scales[0]];
    brush.box(x, y, width, 0.44 * unit, 0.1 * unit, BOXES.erased);
    brush.text(text, x, y, 0.32 * unit, "ink", { bold: true, room: 0.9 * width });
  }

  repair() {
    const size = Math.max(0.48 * this.unit, 11);
    for (const channel of this.failure.repair) {
      const [edge, y] = this.screen([-channel.width / 2 - 0.04, channel.y + 0.26]);
      const x = this.unit < 24 ? edge - size / 2 + 1 : edge; // clear of a small channel's number
      this.brush.box(x, y, size, size, size / 2, { fill: "repair", stroke: "paper" });
      this.brush.text("+", x, y, 0.9 * size, "paper", { bold: true });
    }
  }
}
