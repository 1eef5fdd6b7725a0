// Making and finding elements. Words only ever enter the page as text, never as markup.

/** The palette's name for each symbol's colour, which is also its class. */
export const COLOURS = { 0: "zero", 1: "one", "?": "erased" };

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export const symbolChip = (symbol) =>
  element("span", { className: `symbol ${COLOURS[symbol] ?? "blank"}` }, symbol);

export function setText(id, text) {
  if (byId(id).textContent !== text) byId(id).textContent = text;
}

export function onClick(id, action) {
  byId(id).addEventListener("click", () => action());
}

export function setPressed(id, pressed) {
  byId(id).setAttribute("aria-pressed", pressed);
}

/** With a capital, unless it starts with a symbol: n and N are not the same thing. */
export const sentence = (text) => text.replace(/^(a |[a-z]{2})/, (start) => start[0].toUpperCase() + start[1]);

export function showProblem(message) {
  byId("problem").hidden = !message;
  setText("problem-text", message);
}

export const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

export const grouped = (number) => number.toLocaleString("en");
