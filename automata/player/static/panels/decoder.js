// What a better decoder's receivers share. It is beside the circuit, or has the stage as a view of its own.

import { EquationsPanel } from "decoders/ml/panel.js";
import { PathsPanel } from "decoders/scl/panel.js";
import { byId, element } from "player/dom.js";

/** It gives the panels by kind. Each has `tools` for the heading, `parts` for the rest, and `show`. */
export function connectDecoder(player, theme) {
  const panels = { equations: new EquationsPanel(player), paths: new PathsPanel(player, theme) };
  const heading = element("h2", { id: "decoder-title" });
  let panel = null;
  player.on("load", () => {
    const { decoder } = player.recording;
    byId("decoder").hidden = !decoder;
    heading.replaceChildren(...(decoder ? [decoder.title, " ", element("small", {}, decoder.hint)] : []));
    if (panel === panels[decoder?.kind]) return;
    panel = panels[decoder?.kind];
    byId("decoder").className = decoder?.kind ?? "";
    const top = element("div", { className: "row top" }, heading, ...(panel?.tools ?? []));
    byId("decoder").replaceChildren(top, ...(panel?.parts ?? []));
  });
  player.on("change", () => panel?.show());
  return panels;
}
