// Two ways to answer on a picture: choose a set of boxes, or fill in blanks. Each calls `changed` on an edit.

import { element } from "player/dom.js";
import { judgeBlanks, judgeChoice } from "player/tasks/judging.js";
import { Picture } from "player/tasks/picture.js";

export function choosing(instance, changed) {
  const chosen = new Set();
  const picture = new Picture(instance, ({ name, chosen: look }) => {
    if (!look) return null;
    const toggle = () => {
      if (!chosen.delete(name)) chosen.add(name);
      show();
      changed();
    };
    return element("button", { type: "button", onclick: toggle });
  });
  const choices = new Map(picture.controls.map((box) => [box.name, box]));

  function isShown({ under }) {
    const above = choices.get(under);
    return !above || (chosen.has(under) === (instance.choosing === "shows") && isShown(above));
  }

  function show() {
    for (const part of [...picture.boxes, ...picture.wires]) {
      part.node.toggleAttribute(instance.choosing === "shows" ? "hidden" : "inert", !isShown(part));
    }
    for (const box of choices.values()) {
      const [look, text] = chosen.has(box.name) ? box.chosen : [box.look, box.text];
      box.node.dataset.look = look;
      box.node.textContent = text;
      box.node.ariaPressed = String(chosen.has(box.name));
      box.node.ariaLabel = text.includes(box.name) ? text : `${box.name} ${text}`;
    }
  }

  show();
  return { picture, judge: () => judgeChoice(instance, [...chosen].filter((name) => isShown(choices.get(name)))) };
}

/** A tap steps through the symbols, so a phone needs no keyboard. A key sets one outright. */
function symbolBlank(name, symbols, changed) {
  const button = element("button", { type: "button", ariaLabel: `${name}: blank` });
  const set = (symbol) => {
    Object.assign(button, { value: symbol, textContent: symbol, ariaLabel: `${name}: ${symbol || "blank"}` });
    changed();
  };
  button.onclick = () => set(symbols[(symbols.indexOf(button.value) + 1) % symbols.length]);
  button.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (symbols.includes(key) && !ctrlKey && !metaKey) set(key);
    if (key === "Backspace" || key === "Delete") set("");
  };
  return button;
}

export function filling(instance, changed) {
  const blanks = new Map(instance.blanks.map(([name, , , , symbols]) => [name, [...symbols]]));
  // A phone's decimal keypad has no minus sign.
  const inputMode = instance.boxes.some(([, , , , , text]) => text?.includes("−")) ? "text" : "decimal";
  const picture = new Picture(instance, ({ name }) => {
    if (!blanks.has(name)) return null;
    const blank = blanks.get(name).length
      ? symbolBlank(name, blanks.get(name), changed)
      : element("input", { type: "text", inputMode, ariaLabel: name, spellcheck: false, oninput: changed });
    blank.classList.add("to-fill");
    return blank;
  });
  // The Tab key visits the blanks in the order in which they are worked out.
  const nodes = new Map(picture.controls.map(({ name, node }) => [name, node]));
  picture.node.append(...[...blanks.keys()].map((name) => nodes.get(name)));
  const answer = () => Object.fromEntries([...nodes].map(([name, node]) => [name, node.value]));
  return { picture, judge: () => judgeBlanks(instance, answer()) };
}
