// The fields of the form that fit a code to any length, or choose one of 5G.

import { byId, element } from "player/dom.js";
import { MENUS } from "player/registry.js";

const OF_5G = ["5g", "message-bits", "rnti"];
export const OF_THE_FIT = ["fit", ...OF_5G];

/** It is given the form's own functions of a field's name, and `shown`, which gives the address of the run. */
export function connectFit({ input, typed, changed, shown }) {
  const options = (names, prefix) => names.map((value) => element("option", { value }, prefix + value));
  input("fit").append(...options(MENUS.fits, ""));
  input("5g").append(...options(MENUS.links, "5G "));
  input("message-bits").placeholder = 12;

  const offer = () => {
    const link = input("5g").value;
    const hidden = { bits: link, "message-bits": !link, rnti: link !== "downlink" };
    for (const [name, hides] of Object.entries(hidden)) input(name).closest("label").hidden = Boolean(hides);
    input("fit").hidden = Boolean(link);
    byId("length-letter").textContent = link || "length" in shown() ? "E" : "N";
  };
  input("5g").addEventListener("change", offer);

  /** The fields that choose the code, given those that would if there were no fits. */
  const keys = (way) => {
    if (way.includes("depth")) return way;
    if (typed("5g")) return [...([...OF_5G, "length"].some(changed) ? [] : ["code"]), "length", ...OF_5G];
    // Another length gets the usual fit, unless one is chosen with it.
    const fit = changed("fit") || !changed("length") ? ["fit"] : [];
    if (way.includes("length") || ((changed("fit") || changed("5g")) && !changed("code"))) return ["length", "bits", ...fit];
    return typed("length") ? [...way, "length", ...fit] : way;
  };
  return { offer, keys };
}
