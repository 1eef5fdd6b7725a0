// Which part of the circuit is in view. Lengths of the layout are in rows, and lengths on the screen in pixels.

import { clamp } from "player/dom.js";

export const HEADING_HEIGHT = 26;
const LEGIBLE = 36; // pixels to a row
const ROOMY = 50;
const LARGEST_FIT = 104;
const LARGEST = 160;
const MOST_STRETCH = 1.7; // of the rows, in a narrow window
const MARGIN = 0.3;
const NAMES = 0.8; // more, on each side, for the names of the message bits
const SMALL = { width: 520, height: 260, legible: 27 }; // a phone's view, either way up

export class Camera {
  /** The point of the layout at the middle of the view, and the pixels to a row. */
  x = 0;
  y = 0;
  middle = 0; // the x of the middle of what can be shown
  scale = 1;
  stretch = 1;
  fitted = true;
  view = { left: 0, top: 0, width: 1, height: 1 };

  /** The layout is shown from its left end as far as `right`. */
  frame(view, layout, right = layout.halfWidth) {
    const half = (layout.halfWidth + right) / 2;
    const names = right < layout.halfWidth ? NAMES / 2 : NAMES; // half a circuit has names on one side
    this.view = view;
    this.rows = layout.rows;
    this.small = view.width < SMALL.width || view.height < SMALL.height;
    this.namesBits = view.width >= SMALL.width || view.width / (2 * half) >= LEGIBLE;
    this.halfWidth = half + MARGIN + (this.namesBits ? names : 0);
    this.middle = right - half - (this.namesBits ? NAMES - names : 0);
    this.#settle(this.fitted ? 0 : this.scale);
  }

  /** A circuit that is seen whole is stretched to use the view, or a tall one would be a thin strip. */
  get scaleX() {
    return Math.max(this.scale / this.stretch, Math.min(this.view.width / (2 * this.halfWidth), LEGIBLE));
  }

  /** The pixels to a row by which symbols and letters are sized. */
  get unit() {
    return Math.min(this.scale, this.scaleX);
  }

  screenX(x) {
    return this.view.left + this.view.width / 2 + (x - this.x) * this.scaleX;
  }

  screenY(y) {
    return this.view.top + this.view.height / 2 + (y - this.y) * this.scale;
  }

  layoutPoint(screenX, screenY) {
    return [(screenX - this.screenX(0)) / this.scaleX, (screenY - this.screenY(0)) / this.scale];
  }

  get visible() {
    const [left, top] = this.layoutPoint(this.view.left, this.view.top);
    return { left, top, right: 2 * this.x - left, bottom: 2 * this.y - top };
  }

  fit() {
    this.#settle(0);
  }

  pan(right, down) {
    this.x -= right / this.scaleX;
    this.y -= down / this.scale;
    this.#settle(this.scale);
  }

  /** The point under (screenX, screenY) stays where it is. */
  zoom(factor, screenX = this.screenX(this.x), screenY = this.screenY(this.y)) {
    const [x, y] = this.layoutPoint(screenX, screenY);
    this.#settle(this.scale * factor);
    this.pan(screenX - this.screenX(x), screenY - this.screenY(y));
  }

  comeClose() {
    this.#settle(Math.max(this.scale, this.small ? SMALL.legible : LEGIBLE));
  }

  centre(x, y) {
    Object.assign(this, { x, y });
    this.#settle(this.scale);
  }

  /** Move only when the node nears an edge, so that the picture mostly stands still. */
  keepInView(node) {
    const { right, bottom } = this.visible;
    if (Math.abs(node.x - this.x) > 0.7 * (right - this.x)) this.x = node.x;
    if (Math.abs(node.y - this.y) > 0.7 * (bottom - this.y)) this.y = node.y;
    this.#settle(this.scale);
  }

  #settle(scale) {
    const { width, height } = this.view;
    const across = width / (2 * this.halfWidth);
    const roomy = clamp(ROOMY, across, MOST_STRETCH * across);
    const whole = Math.min(roomy, (height - 8) / (this.rows + MARGIN), LARGEST_FIT);
    this.stretch = Math.max(1, whole / across);
    this.scale = clamp(scale, whole, LARGEST);
    this.fitted = this.scale < whole * 1.001;
    const slackX = Math.max(0, this.halfWidth - width / 2 / this.scaleX);
    const slackY = Math.max(0, (this.rows + MARGIN) / 2 - height / 2 / this.scale);
    this.x = clamp(this.x, this.middle - slackX, this.middle + slackX);
    this.y = clamp(this.y, this.rows / 2 - slackY, this.rows / 2 + slackY);
  }
}
