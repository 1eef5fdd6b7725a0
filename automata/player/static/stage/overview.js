// A long circuit from far out: thin wires and plain blocks. That is thousands of shapes, so a few whole
// pictures are kept along the run, and a step paints only what has changed since the one before it.

import { Brush } from "player/stage/brush.js";
import { penOf } from "player/stage/boxes.js";
import { CircuitPainter } from "player/stage/circuit.js";

const KEPT_PICTURES = 12;
const FROM_AFAR = { muted: "wire", unknown: "active" }; // a small orange block would look like a red one
const QUIET = 150; // ms without painting, after which the other pictures are prepared

export class Overview {
  #pictures = [];
  #madeFor = [];
  #timer = 0;

  paint(brush, camera, moment) {
    const { recording, step } = moment;
    const { width, height } = brush.context.canvas;
    const { view, x, y, scale } = camera;
    const madeFor = [recording, recording.follower?.shown, recording.passes.number, brush.palette, width, height, view, x, y, scale];
    if (madeFor.some((value, index) => value !== this.#madeFor[index]))
      this.#pictures = Array(KEPT_PICTURES).fill(null);
    this.#madeFor = madeFor;

    const stride = Math.ceil((recording.length + 1) / KEPT_PICTURES);
    const picture = (index) =>
      (this.#pictures[index] ??= wholePicture(brush, camera, moment, index * stride));
    brush.context.drawImage(
      picture(Math.floor(step / stride)),
      0,
      0,
      width / devicePixelRatio,
      height / devicePixelRatio,
    );
    new OverviewPainter(brush, camera, { ...moment, settled: step }).paintSince(step - (step % stride));

    const prepare = () => {
      if (!this.#pictures.includes(null)) return;
      picture(this.#pictures.indexOf(null));
      this.#timer = setTimeout(prepare);
    };
    this.#timer = setTimeout(prepare, QUIET);
  }

  /** Stop preparing pictures, since the view may be about to change. */
  interrupt() {
    clearTimeout(this.#timer);
  }
}

function wholePicture({ context: { canvas }, palette }, camera, { recording, half }, step) {
  const context = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
  context.scale(devicePixelRatio, devicePixelRatio);
  new OverviewPainter(new Brush(context, palette), camera, { recording, half, step, settled: step }).paintAll();
  return context.canvas.transferToImageBitmap();
}

class OverviewPainter extends CircuitPainter {
  paintAll() {
    this.wires(this.tracks(this.recording.tracks));
    this.#blocks(this.recording.nodes);
  }

  paintSince(base) {
    const { recording, step, active, failure } = this;
    const { lit } = this;
    this.wires(
      this.tracks(recording.tracks.filter(({ forward }) => forward?.sent > base && forward.sent <= step)),
    );
    this.spread(this.tracks(recording.tracks), "spread", 1.5);
    this.news(this.tracks(recording.tracks), "lit", 1.5);
    this.brush.lines(
      this.tracks(failure?.chain ?? []).map((track) => this.wire(track)),
      "erased",
      1.2,
    );
    for (const node of lit) this.#block(node, 3, "lit");
    this.#blocks([...lit, ...recording.activations.slice(base, step).map(({ node }) => node)]);
    for (const channel of failure?.cause ?? []) this.#block(channel, 2, "erased");
    if (failure) this.repair();
    for (const [node, stroke] of [
      [active, "ink"],
      [failure?.receiver, "erased"],
    ]) {
      if (node) this.brush.box(...this.screen([node.x, node.y]), 20, 20, 10, { stroke, line: 2 });
    }
  }

  /** A device takes its colour once it has acted. */
  #blocks(nodes) {
    for (const node of nodes) {
      const { stroke } = penOf(node, this.recording, this.step);
      const idle = node.kind in this.recording.layout.glyphs && !(node.history[0]?.step <= this.step);
      this.#block(node, 0, idle ? "wire" : (FROM_AFAR[stroke] ?? stroke));
    }
  }

  #block(node, margin, colour) {
    if (!this.sees(node)) return;
    const [x, y] = this.screen([node.x, node.y]);
    const [width, height] = [node.width * this.scales[0] + 2 * margin, node.height * this.scales[1] + margin];
    this.brush.block(x - width / 2, y - height / 2, width, height, colour);
  }

  stroke(lines, { colour, width }) {
    this.brush.lines(lines, colour, 6 * width);
  }
}
