// The canvas, which holds the tree and the circuit. It paints at most once a frame.

import { byId, clamp, onClick, setPressed } from "player/dom.js";
import { Brush } from "player/stage/brush.js";
import { Camera, HEADING_HEIGHT } from "player/stage/camera.js";
import { CircuitPainter, nodeAt } from "player/stage/circuit.js";
import { Minimap } from "player/stage/minimap.js";
import { Overview } from "player/stage/overview.js";
import { TreePane } from "player/stage/tree.js";

const DETAILED = 9; // pixels to a row
const READABLE = 13; // the same
const NARROW = 640; // pixels, up to which the tree and the circuit take turns
const SHARED = 900; // the same beside a decoder's panel, until the reader asks for the tree
const ZOOM_STEP = 1.5;

export class Stage {
  camera = new Camera();
  canvas = byId("canvas");
  /** What the pointer is on: a vertex, and perhaps one of its automata. */
  pointed = null;

  /** The same for the keyboard. */
  focused = null;
  map = new Minimap(this.camera);
  onPaint = () => {};

  #following = false;
  #steered = false; // whether the reader has chosen a view of this circuit
  #step = 0;
  #wantsTree = null; // until the reader chooses, it shows where it fits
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
      this.#step = Infinity;
      if (player.recording.layout.rows !== this.camera.rows) this.camera.fitted = true;
      if (!this.#steered && this.#following) {
        this.camera.fitted = true;
        setPressed("follow", (this.#following = false));
      }
      this.#measure();
      if (this.#following) this.camera.comeClose();
    });
    player.on("change", () => this.#stepped());
    theme.onChange(() => this.repaint());
    new ResizeObserver(() => {
      this.#measure();
      this.#paint();
    }).observe(this.canvas);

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
    this.#steered = true;
    this.camera.zoom(factor, ...around);
    if (around.length) this.repaint();
    else this.#track();
  }

  pan(right, down) {
    this.camera.pan(right, down);
    this.#follow(false);
  }

  /** Go to the place under a point of the map. */
  visit(x, y) {
    this.camera.centre(...this.map.layoutPoint(x, y));
    this.#follow(false);
  }

  /** Bring a target into view, with the tree if it is there. */
  focus(target) {
    this.focused = target;
    this.#measure();
    const { node, vertex } = target ?? {};
    if (target) this.camera.keepInView(node ?? { x: this.camera.x, y: vertex.top + vertex.rows / 2 });
    this.repaint();
  }

  /** The middle and the size of a target as it was last painted, or null. */
  boxOf({ node, vertex }) {
    const { camera } = this;
    const spot = !node && this.#tree?.spots.get(vertex);
    if (!node) return spot ? { ...spot, x: spot.left + spot.width / 2 } : null;
    const [width, height] = [node.width * camera.scaleX, node.height * camera.scale];
    return { x: camera.screenX(node.x), y: camera.screenY(node.y), width, height };
  }

  /** `reach` is how many pixels a finger may miss by. */
  targetAt(x, y, reach = 0) {
    if (!this.player.recording || y < HEADING_HEIGHT) return null;
    const node = x < this.#treeWidth ? null : nodeAt(this.player.recording, this.camera, x, y, reach);
    const vertex = node?.vertex ?? this.#tree?.vertexAt(x, y, reach);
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
    this.#wantsTree = !this.#treeWidth;
    this.#measure();
    this.#track();
  }

  /** On a small stage, stepping through a circuit too fine to read follows it unasked. */
  #stepped() {
    const { camera, player } = this;
    const forward = player.step === this.#step + 1;
    this.#step = player.step;
    if (forward && !this.#steered && camera.small && camera.unit < READABLE && !this.#treeAlone) {
      this.#follow(true);
      this.#steered = false;
    }
    this.#track();
  }

  get #treeAlone() {
    return this.#treeWidth >= this.canvas.clientWidth;
  }

  #follow(following) {
    this.#steered = true;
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
    if (!width || !height) return; // another view has the stage
    const narrow = width <= NARROW;
    let showsTree = this.#wantsTree ?? (!narrow && !(this.player.recording.decoder && width < SHARED));
    if (this.focused) showsTree = !this.focused.node || (showsTree && !narrow);
    setPressed("tree", showsTree);
    this.#treeWidth = !showsTree ? 0 : narrow ? width : Math.round(clamp(0.22 * width, 215, 440));
    const view = { left: this.#treeWidth, top: HEADING_HEIGHT };
    Object.assign(view, {
      width: narrow ? Math.max(width, 50) : width - view.left - 6,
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
    if (!width || !height) return;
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
    const above = camera.screenY(0) >= HEADING_HEIGHT ? 8 : 0; // for the letters over the first row
    brush.within({ ...camera.view, top: HEADING_HEIGHT - above, width, height }, () => {
      if (this.#treeAlone) return;
      if (camera.scale < DETAILED) this.#overview.paint(brush, camera, moment);
      else new CircuitPainter(brush, camera, moment).paint();
    });

    this.#tree = this.#treeWidth ? new TreePane(recording, camera, this.#treeWidth) : null;
    const pane = { ...camera.view, left: 0, width: this.#treeWidth };
    brush.within(pane, () => this.#tree?.paint(brush, active?.vertex, lit));
    this.#headings(brush);
    this.map.paint(brush, moment, !camera.fitted && !this.#treeAlone, this.#following);
    this.onPaint();
  }

  #headings(brush) {
    const { camera } = this;
    const y = Math.max(camera.screenY(0), HEADING_HEIGHT) - 11;
    const size = clamp(camera.view.width / 64, 12, 20);
    if (this.#treeWidth)
      brush.text("tree: numbers and bars are Z", this.#treeWidth - 10, y, size, "muted", {
        align: "right",
        room: this.#treeWidth - 14,
      });
    const { left, width } = camera.view;
    let taken = left;
    for (const [name, place] of this.player.recording.layout.headings) {
      const [x, half] = [camera.screenX(place), 0.28 * size * name.length];
      const middle = clamp(x, left + half + 2, left + width - half - 2);
      if (x < left || x > left + width || middle - half < taken) continue;
      brush.text(name, middle, y, size, "muted");
      taken = middle + half;
    }
  }
}
