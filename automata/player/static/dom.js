// Making and finding elements. Words only ever enter the page as text, never as markup.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** A symbol's look as a token among words. With no look, it is a blank to be filled. */
export function symbolChip(look) {
  if (!look) return element("span", { className: "symbol blank" }, "\u00a0");
  const chip = element("span", { className: "symbol" }, look.symbol);
  chip.style.setProperty("--colour", `var(--${look.colour})`);
  for (const trait of ["solid", "lost"]) chip.classList.toggle(trait, look[trait]);
  chip.classList.toggle("long", look.symbol.length > 1);
  return chip;
}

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
