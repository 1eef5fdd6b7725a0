// The form that sets the channel, the code and the block. It reaches by keyboard all that a click can change.

import { without } from "player/address.js";
import { byId, onClick } from "player/dom.js";

const TYPED = ["erasure", "depth", "epsilon", "code", "message", "erase"];
const TICKED = ["keep-going", "systematic"];

export function connectSetup(player, live) {
  const form = byId("setup");
  const inputs = form.elements;
  const shown = () => ({ code: player.recording.code.text, ...player.recording.address });

  onClick("toggle-setup", () => {
    form.hidden = !form.hidden;
    byId("toggle-setup").ariaExpanded = String(!form.hidden);
  });

  player.on("load", () => {
    for (const name of TYPED) inputs[name].value = shown()[name] ?? "";
    for (const name of TICKED) inputs[name].checked = name in shown();
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const typed = (name) => inputs[name].value.trim();
    const changed = (name) => typed(name) !== (shown()[name] ?? "");
    const grown = !changed("code") && (typed("depth") || typed("epsilon"));
    // Another code or channel gets a new message and new erasures, unless those were typed too.
    const redrawn = ["erasure", "depth", "epsilon", "code"].some(changed);
    const wanted = [
      "erasure",
      ...(grown ? ["depth", "epsilon"] : ["code"]),
      ...["message", "erase"].filter((name) => changed(name) || !redrawn),
    ];
    const fields = without(live.fields, ...TYPED, ...TICKED, "step");
    for (const name of wanted.filter(typed)) fields[name] = typed(name);
    if (changed("erase") && !typed("erase")) fields.erase = "none";
    for (const name of TICKED.filter((each) => inputs[each].checked)) fields[name] = "1";
    live.open({ erasure: "0.5", ...fields, step: player.atEnd ? "end" : "0" });
  });
}
