// A saved page has one run, so its address holds only the step and the mode.

import { showProblem } from "player/dom.js";
import { AddressBar, without } from "player/sources/address.js";

export function replaySaved(player, scene) {
  const bar = new AddressBar();
  player.on("change", () => bar.replace(player.place));
  bar.watch((text) => {
    const fields = new URLSearchParams(text);
    const asked = fields.get("step") ?? String(scene.step);
    const named = new Map([
      ["end", scene.steps.length],
      ["error", scene.failure?.step],
    ]);
    const step = /^\d+$/.test(asked) ? Number(asked) : named.get(asked);
    const known = step <= scene.steps.length;
    const address = { ...without(scene.address, text && "predict", text && "path"), ...Object.fromEntries(fields) };
    player.load({ ...scene, address, step: known ? step : 0 });
    showProblem(
      known
        ? ""
        : `This run has no step “${asked.slice(0, 40)}”; its steps go from 0 to ${scene.steps.length}.`,
    );
  });
}
