// What a better decoder's receivers share. It is beside the circuit, or has the stage as a view of its own.
//
// A decoder's static/panel.js exports a class `Panel`, which is made with the player and the theme. It has:
//   static kind     the `kind` of the scene's `decoder` that it shows, which is also its class in CSS
//   tools, parts    the elements for the heading, and for the rest
//   show()          called at every change
//   keys            optionally, rows for the table in keys.js
//   static follow(recording, decoder)
//                   optionally, for wires that hold several values. It gives an object whose `show(step, address)`
//                   chooses the values, and whose `shown` changes whenever they do

import { byId, element } from "player/dom.js";
import { PANELS } from "player/registry.js";

/** It gives the keys of all the panels. */
export function connectDecoder(player, theme) {
  const panels = Object.fromEntries(PANELS.map((Panel) => [Panel.kind, new Panel(player, theme)]));
  const heading = element("h2", { id: "decoder-title" });
  let panel = null;
  player.on("load", () => {
    const { decoder } = player.recording;
    byId("decoder").hidden = !decoder;
    heading.replaceChildren(...(decoder ? [decoder.title, " ", element("small", {}, decoder.hint)] : []));
    if (panel === panels[decoder?.kind]) return;
    panel = panels[decoder?.kind];
    for (const kind of Object.keys(panels)) byId("decoder").classList.toggle(kind, kind === decoder?.kind);
    const top = element("div", { className: "row top" }, heading, ...(panel?.tools ?? []));
    byId("decoder").replaceChildren(top, ...(panel?.parts ?? []));
  });
  player.on("change", () => panel?.show());
  return Object.values(panels).flatMap(({ keys = [] }) => keys);
}
