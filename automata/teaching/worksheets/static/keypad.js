// Keys for a touch screen. A phone's own number pad has no "?" and often no minus sign, and it hides half the picture.
import { formOf, optionsOf } from "./forms.js";

const KEYS = { bit: "01", symbol: "01?", number: "1234567890−./" };
const isTouched = matchMedia("(pointer: coarse)").matches;

export const holdsOneSymbol = (field) => ["bit", "symbol"].includes(formOf(field));

function keysOf(field) {
  if (!isTouched || !field) return [];
  if (formOf(field) === "word") return optionsOf(field);
  return optionsOf(field).length ? [] : [...(KEYS[formOf(field)] ?? "")];
}

/** Keep the phone's keyboard away from a field that the keypad serves. */
export function chooseKeyboard(field) {
  if (keysOf(field).length) field.inputMode = "none";
  else if (formOf(field) === "whole" && !optionsOf(field).length) field.inputMode = "numeric";
}

/** Show the keys of this field, or none. `move(step)` goes to another field. */
export function showKeypad(field, move) {
  function key(text, name, act) {
    const button = Object.assign(document.createElement("button"), { type: "button", textContent: text, onclick: act, tabIndex: -1 });
    button.setAttribute("aria-label", name);
    return button;
  }
  function write(text) {
    const { selectionStart: start, selectionEnd: end } = field;
    if (holdsOneSymbol(field)) field.value = text;
    else field.setRangeText(text, text || start < end ? start : Math.max(0, start - 1), end, "end");
    field.dispatchEvent(new Event("input", { bubbles: true }));
    if (text && holdsOneSymbol(field)) move(1);
  }
  const pad = document.getElementById("keypad"), keys = keysOf(field);
  pad.hidden = !keys.length;
  pad.replaceChildren(
    ...keys.map((text) => key(text, text, () => write(text))),
    key("⌫", "Delete", () => write("")),
    key("‹", "Previous field", () => move(-1)),
    key("›", "Next field", () => move(1)),
  );
}
