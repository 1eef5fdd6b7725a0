// A pair of axes in an SVG element, in the element's own pixels, so that its words are never stretched.

function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export class Plot {
  /** `x` and `y` are the ranges shown, and `margin` is the room for the y axis, in ems. */
  constructor(svg, { width, height, em }, { x, y, margin = 2.6 }) {
    Object.assign(this, { svg, em, xRange: x, yRange: y });
    [this.left, this.right] = [margin * em, width - 1.2 * em];
    [this.top, this.bottom] = [0.7 * em, height - 2.6 * em];
    svg.replaceChildren();
  }

  x(value) {
    const [least, most] = this.xRange;
    return this.left + ((value - least) / (most - least)) * (this.right - this.left);
  }

  y(value) {
    const [least, most] = this.yRange;
    return this.bottom - ((value - least) / (most - least)) * (this.bottom - this.top);
  }

  /** A line through the points, or an area if its class has a fill. */
  path(kind, points) {
    const d = points.map(([x, y], at) => `${at ? "L" : "M"}${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}`);
    this.svg.append(shape("path", { class: kind, d: d.join("") }));
  }

  box(kind, [left, right], [low, high]) {
    const [x, y] = [this.x(left), this.y(high)];
    this.svg.append(shape("rect", { class: kind, x, y, width: this.x(right) - x, height: this.y(low) - y }));
  }

  level(kind, y) {
    this.path(kind, this.xRange.map((x) => [x, y]));
  }

  upright(kind, x) {
    this.path(kind, this.yRange.map((y) => [x, y]));
  }

  dot(kind, x, y, radius = 0.36) {
    this.svg.append(shape("circle", { class: `dot ${kind}`, cx: this.x(x), cy: this.y(y), r: radius * this.em }));
  }

  /** Words beside a point: `across` and `down` are in ems, and the sign of `across` says on which side. */
  label(kind, words, x, y, across, down) {
    const anchor = ["end", "middle", "start"][Math.sign(across) + 1];
    const place = { x: this.x(x) + across * this.em, y: this.y(y) + (down + 0.35) * this.em };
    this.svg.append(shape("text", { class: kind, "text-anchor": anchor, ...place }, words));
  }

  xAxis(title, ticks, spell = String) {
    const [[least, most], [low]] = [this.xRange, this.yRange];
    this.level("axis", low);
    for (const tick of ticks) this.label("tick", spell(tick), tick, low, 0, 0.85);
    this.label("tick", title, (least + most) / 2, low, 0, 1.95);
  }

  yAxis(ticks, spell = String) {
    for (const tick of ticks) {
      this.level("grid", tick);
      this.label("tick", spell(tick), this.xRange[0], tick, -0.5, 0);
    }
  }
}
