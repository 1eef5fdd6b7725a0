// The canvas, which holds the tree and the circuit. It paints at most once a frame.

import { Brush } from "player/brush.js";
import { Camera, HEADING_HEIGHT } from "player/camera.js";
import { CircuitPainter, nodeAt } from "player/circuit.js";
import { byId, clamp, onClick, setPressed } from "player/dom.js";
import { Overview } from "player/overview.js";
import { TreePane } from "player/tree.js";

const DETAILED = 9; // pixels to a row
const ZOOM_STEP = 1.5;

export class Stage {
  camera = new Camera();
  canvas = byId("canvas");
  /** What the pointer is on: a vertex, and perhaps one of its automata. */
  pointed = null;

  #following = false;
  #showsTree = innerWidth > 640;
  #treeWidth = 0;
  #tree = null;
  #overview = new Overview();
  #frame = 0;

  constructor(player, theme) {
    Object.assign(this, { player, theme });
    this.context = this.canvas.getContext("2d", { alpha: false });
    this.family = getComputedStyle(document.body).fontFamily;
    player.on("load", () => {
      this.pointed = null;
      if (player.recording.layout.rows !== this.camera.rows) this.camera.fitted = true;
      this.#measure();
      if (this.#following) this.camera.comeClose();
    });
    player.on("change", () => this.#track());
    theme.onChange(() => this.repaint());
    new ResizeObserver(() => {
      this.#measure();
      this.#paint();
    }).observe(this.canvas);

    setPressed("tree", this.#showsTree);
    onClick("tree", () => this.#toggleTree());
    onClick("follow", () => this.#follow(!this.#following));
    onClick("zoom-in", () => this.zoom(ZOOM_STEP));
    onClick("zoom-out", () => this.zoom(1 / ZOOM_STEP));
    onClick("fit", () => {
      this.camera.fit();
      this.#follow(false);
    });
  }

  zoom(factor, ...around) {
    this.camera.zoom(factor, ...around);
    if (around.length) this.repaint();
    else this.#track();
  }

  pan(right, down) {
    this.camera.pan(right, down);
    this.#follow(false);
  }

  targetAt(x, y) {
    if (!this.player.recording || y < HEADING_HEIGHT) return null;
    const node = x < this.#treeWidth ? null : nodeAt(this.player.recording, this.camera, x, y);
    const vertex = node?.vertex ?? this.#tree?.vertexAt(x, y);
    return vertex ? { node, vertex } : null;
  }

  point(target) {
    if (target?.vertex !== this.pointed?.vertex) this.repaint();
    this.pointed = target;
  }

  repaint() {
    this.#overview.interrupt();
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      this.#frame = 0;
      this.#paint();
    });
  }

  #toggleTree() {
    this.#showsTree = !this.#showsTree;
    setPressed("tree", this.#showsTree);
    this.#measure();
    this.#track();
  }

  #follow(following) {
    this.#following = following;
    setPressed("follow", following);
    if (following) this.camera.comeClose();
    this.#track();
  }

  #track() {
    if (this.#following && this.player.focus) this.camera.keepInView(this.player.focus.node);
    this.repaint();
  }

  #measure() {
    if (!this.player.recording) return;
    const { clientWidth: width, clientHeight: height } = this.canvas;
    this.#treeWidth = this.#showsTree ? Math.round(clamp(0.22 * width, 215, 440)) : 0;
    const view = { left: this.#treeWidth, top: HEADING_HEIGHT };
    Object.assign(view, {
      width: Math.max(width - view.left - 6, 50),
      height: Math.max(height - view.top, 50),
    });
    this.camera.frame(view, this.player.recording.layout);
  }

  #paint() {
    this.#overview.interrupt();
    const { canvas, context, camera, player } = this;
    const [width, height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
      Math.round(size * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    const brush = new Brush(context, this.theme.palette, this.family);
    brush.block(0, 0, canvas.clientWidth + 1, canvas.clientHeight + 1, "paper");
    const { recording, step, travel } = player;
    if (!recording) return;

    const time = travel ? (performance.now() - travel.start) / travel.time : 1;
    if (time < 1 && camera.scale >= DETAILED) this.repaint();
    const motion = { settled: time < 1 ? travel.from : step, progress: time * time * (3 - 2 * time) };
    const active = player.focus?.node;
    const lit = this.pointed?.vertex ?? recording.vertexAt(recording.lesson?.vertex);
    const moment = { recording, step, active, lit, ...motion };
    brush.within({ ...camera.view, width }, () => {
      if (camera.scale < DETAILED) this.#overview.paint(brush, camera, moment);
      else new CircuitPainter(brush, camera, moment).paint();
    });

    this.#tree = this.#treeWidth ? new TreePane(recording, camera, this.#treeWidth) : null;
    const pane = { ...camera.view, left: 0, width: this.#treeWidth };
    brush.within(pane, () => this.#tree?.paint(brush, active?.vertex, lit));
    this.#headings(brush);
  }

  #headings(brush) {
    const { camera } = this;
    const y = Math.max(camera.screenY(0), HEADING_HEIGHT) - 11;
    const size = clamp(camera.view.width / 64, 12, 20);
    if (this.#treeWidth)
      brush.text("tree, with each Z", this.#treeWidth - 24, y, size, "muted", { align: "right" });
    const { left, width } = camera.view;
    for (const [name, place] of this.player.recording.layout.headings) {
      const [x, half] = [camera.screenX(place), 0.28 * size * name.length];
      if (x > left && x < left + width)
        brush.text(name, clamp(x, left + half, left + width - half), y, size, "muted");
    }
  }
}
