// What the stage shows: the circuit, a better decoder's panel, the same encoder as a textbook draws it, or polarization.

import { byId, element, onClick } from "player/dom.js";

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
    const { view = "circuit" } = address;
    if (view === "textbook" && drawn !== player.recording) showTextbook((drawn = player.recording).textbook);
    byId("views").hidden = view === "circuit" && !decoder; // the menu leads to the others
    if (document.body.dataset.view === view) return;
    document.body.dataset.view = view;
    for (const button of buttons) button.setAttribute("aria-pressed", button.value === view);
    byId("canvas").hidden = view !== "circuit";
    for (const name of ["textbook", "polarization"]) byId(`view-${name}`).hidden = view !== name;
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
