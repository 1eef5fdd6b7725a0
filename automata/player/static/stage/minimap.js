// A small map of the whole circuit, in a corner of a view that shows only part of it.

import { clamp } from "player/dom.js";
import { Brush } from "player/stage/brush.js";
import { penOf } from "player/stage/boxes.js";

const INSET = 8;
const PAD = 4;

export class Minimap {
  /** Where the map stands on the canvas, or null while it is hidden. */
  box = null;

  #picture = null;
  #madeFor = [];
  #onRight = false;

  constructor(camera) {
    this.camera = camera;
  }

  covers(x, y) {
    return Boolean(this.box) && within(this.box, x, y, PAD);
  }

  layoutPoint(x, y) {
    const [{ left, top, width, height }, { halfWidth, rows }] = [this.box, this.camera];
    return [((2 * (x - left)) / width - 1) * halfWidth, ((y - top) / height) * rows];
  }

  /** While `following`, the map changes corners rather than hide the active device. */
  paint(brush, { recording, step, active }, shown, following) {
    this.box = shown ? this.#corner() : null;
    if (!shown) return;
    const { camera } = this;
    if (following && active && within(this.box, camera.screenX(active.x), camera.screenY(active.y), 40)) {
      this.#onRight = !this.#onRight;
      this.box = this.#corner();
    }
    const { left, top, width, height } = this.box;
    const frame = { fill: "paper", stroke: "muted" };
    brush.box(left + width / 2, top + height / 2, width + 2 * PAD, height + 2 * PAD, 5, frame);
    brush.context.drawImage(this.#whole(brush.palette, recording), left, top, width, height);

    const seen = camera.visible;
    const [[x0, y0], [x1, y1]] = [this.#point(seen.left, seen.top), this.#point(seen.right, seen.bottom)];
    const outline = { stroke: "ink", line: 1.5 };
    brush.box(left + (x0 + x1) / 2, top + (y0 + y1) / 2, x1 - x0, Math.max(y1 - y0, 3), 0, outline);
    for (const [node, fill] of [
      [active, "active"],
      [recording.failureBy(step)?.receiver, "erased"],
    ]) {
      if (!node) continue;
      const [x, y] = this.#point(node.x, node.y);
      brush.box(left + x, top + y, 7, 7, 3.5, { fill, stroke: "ink" });
    }
  }

  #corner() {
    const { view } = this.camera;
    const width = Math.round(clamp(0.16 * view.width, 64, 200));
    const height = Math.round(clamp(0.26 * view.height, 44, 160));
    const left = view.left + (this.#onRight ? view.width - INSET - width : INSET);
    return { left, top: view.top + view.height - INSET - height, width, height };
  }

  /** A point of the layout, in pixels from the map's corner. */
  #point(x, y) {
    const [{ width, height }, { halfWidth, rows }] = [this.box, this.camera];
    return [clamp((x / halfWidth + 1) / 2, 0, 1) * width, clamp(y / rows, 0, 1) * height];
  }

  #whole(palette, recording) {
    const { width, height } = this.box;
    const madeFor = [recording, palette, width, height, devicePixelRatio];
    if (madeFor.every((value, index) => value === this.#madeFor[index])) return this.#picture;
    this.#madeFor = madeFor;
    const context = new OffscreenCanvas(width * devicePixelRatio, height * devicePixelRatio).getContext("2d");
    context.scale(devicePixelRatio, devicePixelRatio);
    context.globalAlpha = 0.7;
    const brush = new Brush(context, palette);
    for (const node of recording.nodes) {
      const [x0, y0] = this.#point(node.x - node.width / 2, node.y - node.height / 2);
      const [x1, y1] = this.#point(node.x + node.width / 2, node.y + node.height / 2);
      const { stroke } = penOf(node, recording, 0);
      brush.block(x0, y0, Math.max(x1 - x0, 2), y1 - y0, stroke === "muted" ? "wire" : stroke);
    }
    this.#picture = context.canvas.transferToImageBitmap();
    return this.#picture;
  }
}

const within = ({ left, top, width, height }, x, y, margin) =>
  x > left - margin && x < left + width + margin && y > top - margin && y < top + height + margin;
