// The third way to answer on a picture: reshape a tree. A tap makes a vertex frozen, utilized or split, in turn.

import { element } from "player/dom.js";
import { countShape, judgeShape } from "player/tasks/judging.js";
import { Picture } from "player/tasks/picture.js";

const LOOKS = { F: "frozen", U: "utilized", 2: "split" };

export function shaping(instance, changed) {
  const { nodes } = instance;
  const letters = Object.fromEntries(Object.entries(nodes).map(([name, [letter]]) => [name, letter]));
  const picture = new Picture(instance, ({ name }) => {
    if (!nodes[name]) return null;
    const turns = nodes[name][3].length ? "FU2" : "FU";
    const turn = () => {
      letters[name] = turns[(turns.indexOf(letters[name]) + 1) % turns.length];
      show();
      changed();
    };
    return element("button", { type: "button", onclick: turn });
  });
  const above = new Map(picture.controls.map(({ name, under }) => [name, under]));
  const isOpen = (name) => !name || (letters[name] === "2" && isOpen(above.get(name)));
  const counts = element("p", { id: "task-counts", ariaLive: "polite" });
  const count = (words, kept) => element("span", { className: kept ? "" : "missed" }, words, kept ? " " : " ✗ ");

  function show() {
    for (const part of [...picture.boxes, ...picture.wires]) part.node.toggleAttribute("hidden", !isOpen(part.under));
    for (const { name, text, node } of picture.controls) {
      const letter = letters[name];
      node.dataset.look = LOOKS[letter];
      node.textContent = letter === "2" ? text : `${letter} ${text}`;
      node.ariaLabel = `${name}, ${LOOKS[letter]}, Z ${text}`;
    }
    const { bits, bound, devices, enough, safe } = countShape(instance, letters);
    counts.replaceChildren(
      count(`Bits: ${bits}`, enough),
      count(`Union bound: ${bound.toFixed(4)}`, safe),
      count(`Devices: ${devices}`, true),
    );
  }

  show();
  return { picture, counts, judge: () => judgeShape(instance, letters) };
}
