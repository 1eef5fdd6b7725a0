// The canvas, which holds the tree and the circuit. It paints at most once a frame.

import { byId, clamp, onClick, setPressed } from "player/dom.js";
import { Brush } from "player/stage/brush.js";
import { Camera, HEADING_HEIGHT } from "player/stage/camera.js";
import { nodeAt } from "player/stage/boxes.js";
import { CircuitPainter } from "player/stage/circuit.js";
import { LEGEND_HEIGHT, paintLegend } from "player/stage/fit.js";
import { Minimap } from "player/stage/minimap.js";
import { Overview } from "player/stage/overview.js";
import { partsOf } from "player/stage/parts.js";
import { TreePane } from "player/stage/tree.js";

const DETAILED = 9; // pixels to a row
const READABLE = 13; // the same
const NARROW = 640; // pixels, up to which the tree and the circuit take turns
const SHARED = 900; // the same beside a decoder's panel, until the reader asks for the tree
const ZOOM_STEP = 1.5;
const PAST_CHANNELS = 0.9; // rows, at which the picture of the encoder ends
const TREE_SHARE = 0.47; // of the height, where a page puts the tree above the circuit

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
  #treeCamera = this.camera; // the tree has its own when it is not level with the circuit
  #treeAlone = false;
  #tree = null;
  #page = null;
  #overview = new Overview();
  #frame = 0;

  constructor(player, theme) {
    Object.assign(this, { player, theme });
    this.context = this.canvas.getContext("2d", { alpha: false });
    this.family = getComputedStyle(document.body).fontFamily;
    player.on("load", () => {
      this.pointed = null;
      this.#step = Infinity;
      const { layout, lesson } = player.recording;
      const page = this.#parts.named && `${lesson.name} ${lesson.page}`;
      if (page !== this.#page) this.#steered = false;
      if (layout.rows !== this.camera.rows || page !== this.#page) this.camera.fitted = true;
      this.#page = page;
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
    const onCircuit = !this.#treeAlone && x >= this.camera.view.left && y >= this.camera.view.top;
    let node = onCircuit ? nodeAt(this.player.recording, this.camera, x, y, reach) : null;
    if (this.#half && node?.x > 0) node = null;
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

  get #parts() {
    return partsOf(this.player.recording);
  }

  get #half() {
    return !this.#parts.has("circuit");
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
    const { clientWidth: width, clientHeight } = this.canvas;
    if (!width || !clientHeight) return; // another view has the stage
    const height = clientHeight - (this.player.recording.fit?.legend ? LEGEND_HEIGHT : 0);
    const narrow = width <= NARROW;
    let showsTree = this.#wantsTree ?? (!narrow && !(this.player.recording.decoder && width < SHARED));
    if (this.focused) showsTree = !this.focused.node || (showsTree && !narrow);
    const [parts, { layout }] = [this.#parts, this.player.recording];
    if (parts.named) showsTree = parts.has("tree");
    setPressed("tree", showsTree);
    this.#treeAlone = showsTree && (parts.named ? !parts.has("circuit", "encoder") : narrow);
    const stacked = showsTree && !this.#treeAlone && width < NARROW && height > 0.6 * width;
    const beside = Math.round(clamp((parts.named ? 0.33 : 0.22) * width, Math.min(215, width / 2), 440));
    this.#treeWidth = !showsTree ? 0 : this.#treeAlone || stacked ? width : beside;

    const band = (from, to) => ({ top: from + HEADING_HEIGHT, height: Math.max(to - from - HEADING_HEIGHT, 50) });
    const [left, top] = stacked ? [0, Math.round(TREE_SHARE * height)] : [this.#treeWidth, 0];
    const across = this.#treeAlone ? width : width - left - (narrow ? 0 : 6);
    const view = { left, width: Math.max(across, 50), ...band(top, height) };
    const rowsAlone = { rows: layout.rows, halfWidth: 0 };
    if (parts.named && this.#treeAlone) this.camera.frame(view, rowsAlone);
    else this.camera.frame(view, layout, this.#half ? PAST_CHANNELS : layout.halfWidth);
    this.#treeCamera = stacked ? new Camera() : this.camera;
    if (stacked) this.#treeCamera.frame({ left: 0, width, ...band(0, top) }, rowsAlone);
    const drawn = [showsTree && "tree", !this.#treeAlone && (this.#half ? "encoder" : "circuit")];
    this.canvas.dataset.part = drawn.filter(Boolean).join(" ");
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
    const [parts, half] = [this.#parts, this.#half];
    const acting = parts.marksStep(player) ? player.focus?.node : null;
    const active = half && acting?.x > 0 ? null : acting;
    const lit = this.pointed?.vertex ?? recording.vertexAt(recording.lesson?.vertex);
    const moment = { recording, step, active, half, feedback: parts.showsFeedback(player), ...motion };
    moment.lit = [...(lit?.nodes ?? []), ...parts.litNodes];
    const above = camera.screenY(0) >= camera.view.top ? 8 : 0; // for the letters over the first row
    const painter = new CircuitPainter(brush, camera, moment);
    brush.within({ ...camera.view, top: camera.view.top - above, width, height }, () => {
      if (this.#treeAlone) return;
      if (camera.scale < DETAILED) this.#overview.paint(brush, camera, moment);
      else painter.paint();
    });

    const pane = { ...this.#treeCamera.view, left: 0, width: this.#treeWidth };
    const centred = Boolean(parts.named) && pane.width === canvas.clientWidth;
    this.#tree = pane.width ? new TreePane(recording, this.#treeCamera, pane.width, centred) : null;
    brush.within(pane, () => this.#tree?.paint(brush, active?.vertex, lit));
    for (const [part, { left, top, width, height }] of Object.entries({ tree: pane, circuit: camera.view })) {
      if (!parts.litParts.includes(part) || !canvas.dataset.part?.includes(part)) continue;
      const middle = [left + width / 2, top + (height - HEADING_HEIGHT) / 2];
      brush.box(...middle, width - 3, height + HEADING_HEIGHT - 3, 10, { stroke: "lit", line: 3 });
    }
    this.#headings(brush, centred, painter.tags);
    if (recording.fit?.legend) paintLegend(brush, recording.fit.legend, canvas, this.#treeAlone ? 0 : camera.view.left);
    this.map.paint(brush, moment, !camera.fitted && !this.#treeAlone && !half, this.#following);
    this.onPaint();
  }

  /** A heading rises above a tag that is in its way, or is left out if it has no room there. */
  #headings(brush, centred, tags) {
    const { camera } = this;
    const [y, treeY] = [camera, this.#treeCamera].map((each) => Math.max(each.screenY(0), each.view.top) - 11);
    const size = clamp(camera.view.width / 64, 12, 20);
    if (this.#treeWidth)
      brush.text(`tree: numbers and bars are ${this.player.recording.fit ? "mean " : ""}Z`, centred ? this.#treeWidth / 2 : this.#treeWidth - 10, treeY, size, "muted", {
        align: centred ? "center" : "right",
        room: this.#treeWidth - 14,
      });
    if (this.#treeAlone) return;
    const { left, width } = camera.view;
    let taken = left;
    for (const [name, place] of this.player.recording.layout.headings) {
      const [x, half] = [camera.screenX(place), 0.28 * size * name.length];
      const middle = clamp(x, left + half + 2, left + width - half - 2);
      if (x < left || x > left + width || middle - half < taken || (this.#half && place > 0)) continue;
      const near = tags.filter((tag) => Math.abs(tag.x - middle) < tag.width / 2 + half + 2);
      const clear = Math.min(y, ...near.map((tag) => tag.y - tag.height / 2 - 0.65 * size));
      if (clear > camera.view.top - HEADING_HEIGHT + size / 2) brush.text(name, middle, clear, size, "muted");
      taken = middle + half;
    }
  }
}
