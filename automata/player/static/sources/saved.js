// A saved page has one run, so its address holds only the step and the mode.

import { sentence, showProblem } from "player/dom.js";
import { MENUS } from "player/registry.js";
import { AddressBar, stepOf, without } from "player/sources/address.js";

export function replaySaved(player, scene) {
  const bar = new AddressBar();
  player.on("change", () => bar.replace(player.place));
  bar.watch((text) => {
    const fields = new URLSearchParams(text);
    const cleared = text ? ["predict", ...MENUS.panelKeys] : [];
    const address = { ...without(scene.address, ...cleared), ...Object.fromEntries(fields) };
    let step = 0;
    try {
      step = stepOf(scene, fields.get("step") ?? String(scene.step));
      showProblem("");
    } catch (error) {
      showProblem(sentence(error.message));
    }
    player.load({ ...scene, address, step });
  });
}
