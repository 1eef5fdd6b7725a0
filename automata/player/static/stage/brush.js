// Shapes on the canvas, in pixels, with colours named as in the palette.

const SMALLEST_TEXT = 7;
const SMALLEST_RADIUS = 2.2; // below it a corner is left square, which is quicker to paint
const DIAMOND = [-1.2, 0, 0, -1.2, 1.2, 0, 0, 1.2];
const LEFT_ARROW = [-1.25, 0, -0.5, -0.9, 0.8, -0.9, 0.8, 0.9, -0.5, 0.9];

export class Brush {
  #font = "";

  constructor(context, palette, family) {
    Object.assign(this, { context, palette, family });
    context.lineJoin = "bevel";
  }

  /** Each is a flat list of x and y. Canvas strokes many short paths far faster than one long one. */
  lines(polylines, colour, width, dash = 0) {
    this.#pen(colour, width, dash);
    for (const points of polylines) {
      this.#trace(points);
      this.context.stroke();
    }
  }

  /** From one point to another, level at both ends. */
  bend([left, from], [right, to], colour, width) {
    const { context } = this;
    this.#pen(colour, width, 0);
    context.lineCap = "round";
    this.#trace([left, from]);
    context.bezierCurveTo((left + right) / 2, from, (left + right) / 2, to, right, to);
    context.stroke();
    context.lineCap = "butt";
  }

  /** A rectangle around (x, y). */
  box(x, y, width, height, radius, { fill, stroke, line = 1, dash = 0 }) {
    const rectangle = [x - width / 2, y - height / 2, width, height];
    if (radius < SMALLEST_RADIUS) {
      if (fill) this.block(...rectangle, fill);
      if (!stroke) return;
      this.#pen(stroke, line, dash);
      return this.context.strokeRect(...rectangle);
    }
    this.context.beginPath();
    this.context.roundRect(...rectangle, radius);
    this.#finish(fill, stroke, line, dash);
  }

  block(left, top, width, height, colour) {
    this.context.fillStyle = this.palette[colour];
    this.context.fillRect(left, top, width, height);
  }

  /** Text too small to read is left out, and text wider than `room` is squeezed. */
  text(words, x, y, size, colour, { bold = false, align = "center", room } = {}) {
    if (size < SMALLEST_TEXT) return;
    this.#setFont(size, bold);
    this.context.textAlign = align;
    this.context.fillStyle = this.palette[colour];
    this.context.fillText(words, x, y + 0.36 * size, room);
  }

  widthOf(words, size) {
    this.#setFont(size, false);
    return this.context.measureText(words).width;
  }

  /** Round, or a diamond if it tells nothing. Feedback points left. It is `longer` on each side. */
  token({ text, colour, solid, lost }, x, y, radius, longer, back) {
    const outline = back ? LEFT_ARROW : lost && DIAMOND;
    if (outline) {
      this.#trace(outline.map((by, index) => (index % 2 ? y : x + Math.sign(by) * longer) + by * radius));
      this.context.closePath();
    } else {
      this.context.beginPath();
      this.context.roundRect(x - radius - longer, y - radius, 2 * (radius + longer), 2 * radius, radius);
    }
    this.#finish(solid ? colour : "paper", colour, Math.max(1, radius / 6), 0);
    const style = { bold: true, room: 1.6 * radius + 2 * longer };
    this.text(text, x, y, (longer ? 1.15 : 1.45) * radius, solid ? "paper" : colour, style);
  }

  /** Paint within one rectangle only. */
  within({ left, top, width, height }, paint) {
    this.context.save();
    this.context.beginPath();
    this.context.rect(left, top, width, height);
    this.context.clip();
    paint();
    this.context.restore();
    this.#font = "";
  }

  #setFont(size, bold) {
    const font = `${bold ? "bold " : ""}${Math.round(size)}px ${this.family}`;
    if (font !== this.#font) this.context.font = this.#font = font;
  }

  #trace(points) {
    this.context.beginPath();
    for (let index = 0; index < points.length; index += 2)
      this.context.lineTo(points[index], points[index + 1]);
  }

  #pen(colour, width, dash) {
    this.context.strokeStyle = this.palette[colour];
    this.context.lineWidth = width;
    this.context.setLineDash(dash ? [dash, 0.8 * dash] : []);
  }

  #finish(fill, stroke, line, dash) {
    if (fill) {
      this.context.fillStyle = this.palette[fill];
      this.context.fill();
    }
    if (stroke) {
      this.#pen(stroke, line, dash);
      this.context.stroke();
    }
  }
}
