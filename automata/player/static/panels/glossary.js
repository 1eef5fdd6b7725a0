// The meaning of a term, in a note beside it, and the whole glossary in the menu.

import { byId, clamp, element } from "player/dom.js";

const MARGIN = 8;
const { glossary } = JSON.parse(byId("data").textContent);
const entries = new Map(glossary.map(([term, others, meaning]) => [term, { others, meaning }]));
const note = element("div", { id: "meaning" });
let asked = null; // the term whose meaning is shown

function otherNames(term) {
  const { others } = entries.get(term);
  return others.length ? element("small", {}, ` (also ${others.join(", ")})`) : "";
}

function close() {
  asked?.setAttribute("aria-expanded", false);
  asked = null;
  note.replaceChildren();
}

function place() {
  if (!asked?.isConnected) return close();
  const box = asked.getBoundingClientRect();
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = box.bottom + note.offsetHeight + 2 * MARGIN < clientHeight;
  const top = fitsBelow ? box.bottom + MARGIN : box.top - note.offsetHeight - MARGIN;
  note.style.left = `${clamp(box.left, MARGIN, clientWidth - note.offsetWidth - MARGIN)}px`;
  note.style.top = `${Math.max(top, MARGIN)}px`;
}

function toggle(button, term) {
  const wasOpen = asked === button;
  close();
  if (wasOpen) return;
  asked = button;
  button.setAttribute("aria-expanded", true);
  note.append(
    element("p", {}, element("strong", {}, term), otherNames(term)),
    element("p", {}, entries.get(term).meaning),
  );
  place();
}

/** It is a span, since a button's words cannot run on to the next line. */
export function termButton(term, words) {
  const button = element("span", { className: "glossed", role: "button", tabIndex: 0, ariaExpanded: false }, ...words);
  button.setAttribute("aria-controls", note.id);
  button.addEventListener("click", () => toggle(button, term));
  button.addEventListener("keydown", (event) => {
    if (event.key === "Enter" || event.key === " ") toggle(button, term);
    else if (event.key === "Escape" && asked) close();
    else return;
    event.preventDefault();
    event.stopPropagation();
  });
  return button;
}

export function connectGlossary(player) {
  const closeUnlessWithin = ({ target }) => asked && !asked.contains(target) && !note.contains(target) && close();
  note.role = "status";
  document.body.append(note);
  for (const type of ["pointerdown", "focusin"]) addEventListener(type, closeUnlessWithin, true);
  for (const type of ["scroll", "resize"]) addEventListener(type, () => asked && place(), true);
  player.on("load", close);

  const rows = [...entries.keys()]
    .sort((one, other) => one.localeCompare(other, "en"))
    .flatMap((term) => [
      element("dt", {}, term, otherNames(term)),
      element("dd", {}, entries.get(term).meaning),
    ]);
  const title = element("h2", { id: "glossary-title" }, "Glossary");
  const top = element("form", { method: "dialog" }, title, element("button", {}, "Close"));
  const dialog = element("dialog", { id: "glossary", tabIndex: 0 }, top, element("dl", {}, ...rows));
  dialog.setAttribute("aria-labelledby", title.id);
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
  document.body.append(dialog);
  const button = element("button", { id: "show-glossary" }, "Glossary");
  button.addEventListener("click", () => dialog.showModal());
  byId("theme").before(button);
}
