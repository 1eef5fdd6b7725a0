// The form that sets the channel, the code and the block.

import { byId, onClick, showProblem } from "player/dom.js";
import { without } from "player/sources/address.js";

/** The ways to choose a code. */
const [GROWN, CLASSICAL, SPELLED] = [["depth", "epsilon"], ["length", "bits"], ["code"]];
const TYPED = ["erasure", ...GROWN, ...CLASSICAL, ...SPELLED, "message", "erase"];
/** What each box stands for when it is ticked. */
const TICKS = { "keep-going": "1", systematic: "1", order: "natural" };
const TICKED = Object.keys(TICKS);

export function connectSetup(player, live) {
  const form = byId("setup");
  const input = (name) => form.elements.namedItem(name);
  const shown = () => ({ code: player.recording.code.text, ...player.recording.address });
  const show = (open) => {
    form.hidden = !open;
    byId("toggle-setup").ariaExpanded = String(open);
  };

  onClick("toggle-setup", () => show(form.hidden));
  onClick("close-setup", () => show(false));

  player.on("load", () => {
    const { layout, sentBits } = player.recording;
    for (const name of TYPED) input(name).value = shown()[name] ?? "";
    for (const name of TICKED) input(name).checked = name in shown();
    // Left empty, N or K stays as it is.
    input("length").placeholder = layout.rows;
    input("bits").placeholder = sentBits.length;
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const typed = (name) => input(name).value.trim();
    const changed = (name) => typed(name) !== (shown()[name] ?? "");
    const chosen = [GROWN, CLASSICAL, SPELLED].filter((way) => way.some(changed) && way.some(typed));
    if (chosen.length > 1)
      return showProblem("Choose the code in one way: by n and ε, by N and K, or by its text.");
    const way = chosen[0] ?? (GROWN.some(typed) && !changed("code") ? GROWN : SPELLED);
    // Another code or channel gets a new message and new erasures, unless those were typed too.
    const redrawn = ["erasure", ...GROWN, ...CLASSICAL, ...SPELLED].some(changed);
    const wanted = ["erasure", ...way, ...["message", "erase"].filter((name) => changed(name) || !redrawn)];
    const fields = without(live.fields, ...TYPED, ...TICKED, "step");
    for (const name of wanted) {
      const value = typed(name) || input(name).placeholder;
      if (value) fields[name] = value;
    }
    if (changed("erase") && !typed("erase")) fields.erase = "none";
    if (redrawn || fields.message || fields.erase) delete fields.received;
    for (const name of TICKED.filter((each) => input(each).checked)) fields[name] = TICKS[name];
    live.open({ erasure: "0.5", ...fields, step: player.atEnd ? "end" : "0" });
  });
}
