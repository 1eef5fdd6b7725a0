// A task's picture: wires in SVG, under boxes in HTML. All places are shares of its size, so it fits any room.

import { element } from "player/dom.js";

function svg(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

const line = (points) => svg("polyline", { points: points.join(" ") });

export class Picture {
  /** `control` gives the element for a box in which the student answers, and nothing for any other. */
  constructor({ size: [across, down], boxes, wires, glyphs }, control) {
    const percent = (part, whole) => `${(100 * part) / whole}%`;
    this.wires = wires.map(([points, under = ""]) => ({ under, node: line(points) }));
    this.boxes = boxes.map(([x, y, width, height, look, text = "", name = "", chosen = null, under = ""]) => {
      const box = { look, text, name, chosen, under };
      const own = control(box);
      const node = own ?? element("span", {}, text);
      if (glyphs[look]) node.append(svg("svg", { viewBox: "-.35 -.35 .7 .7", "aria-hidden": true }, line(glyphs[look])));
      node.dataset.look = look;
      if (own) node.dataset.name = name;
      Object.assign(node.style, {
        left: percent(x - width / 2, across),
        top: percent(y - height / 2, down),
        width: percent(width, across),
        height: percent(height, down),
      });
      return Object.assign(box, { node, isControl: Boolean(own) });
    });
    const frame = { viewBox: `0 0 ${across} ${down}`, preserveAspectRatio: "none", "aria-hidden": true };
    this.node = element(
      "div",
      { id: "task-picture" },
      svg("svg", frame, ...this.wires.map(({ node }) => node)),
      ...this.boxes.map(({ node }) => node),
    );
    this.size = { across, down };
  }

  get controls() {
    return this.boxes.filter((box) => box.isControl);
  }

  /** Ring the box that a hint is about, and no other. */
  point(name) {
    for (const box of this.controls) {
      box.node.classList.toggle("at-fault", box.name === name);
      if (box.name === name) box.node.scrollIntoView({ block: "nearest", inline: "nearest" });
    }
  }
}
