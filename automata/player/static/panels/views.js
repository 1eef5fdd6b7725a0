// What the stage shows: the circuit, a better decoder's panel, the same encoder as a textbook draws it, or polarization.

import { byId, element, onClick } from "player/dom.js";
import { partsOf } from "player/stage/parts.js";

const VIEWS = { circuit: "Circuit", decoder: "", textbook: "Textbook", polarization: "Polarization" };

export function connectViews(player) {
  const buttons = Object.entries(VIEWS).map(([value, name]) =>
    element("button", { type: "button", value, onclick: () => player.amend({ view: value }) }, name),
  );
  byId("views").replaceChildren(...buttons);
  for (const view of ["textbook", "polarization"]) onClick(`show-${view}`, () => player.amend({ view }));
  let drawn = null;
  const show = () => {
    const { address, decoder } = player.recording;
    if (address.view === "decoder" && !decoder) delete address.view;
    const parts = partsOf(player.recording);
    const view = parts.view ?? address.view ?? "circuit";
    // Of a page that names its parts, parts.js hides the rest.
    const shows = (name) => Boolean(parts.named) || view === name;
    byId("canvas").hidden = !shows("circuit");
    for (const name of ["textbook", "polarization"]) byId(`view-${name}`).hidden = !shows(name);
    if (shows("textbook") && parts.has("textbook") && drawn !== player.recording)
      showTextbook((drawn = player.recording).textbook);
    byId("views").hidden = view === "circuit" && !decoder; // the menu leads to the others
    if (document.body.dataset.view === view) return;
    document.body.dataset.view = view;
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === view);
  };
  player.on("load", () => {
    const { decoder } = player.recording;
    Object.assign(buttons.find(({ value }) => value === "decoder"), { hidden: !decoder, textContent: decoder?.title });
    show();
  });
  player.on("change", show);
}

/** The pictures are our own SVG, in the page's colours. */
function showTextbook({ pictures, words }) {
  const parsed = pictures.map((text) => new DOMParser().parseFromString(text, "image/svg+xml").documentElement);
  for (const picture of parsed) picture.removeAttribute("style");
  byId("view-textbook").replaceChildren(element("div", {}, ...parsed), element("p", {}, words));
}
