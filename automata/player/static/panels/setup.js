// The form that sets the channel, the code, the decoder and the block. It shows only the fields that they need.

import { byId, onClick, showProblem } from "player/dom.js";
import { addChoices, decoderOf } from "player/panels/choices.js";
import { connectFit, OF_THE_FIT } from "player/panels/fit.js";
import { MENUS } from "player/registry.js";
import { without } from "player/sources/address.js";

/** The ways to choose a code. */
const [GROWN, CLASSICAL, SPELLED] = [["depth", "epsilon"], ["length", "bits"], ["code"]];
/** The search takes these once. The address of its answer holds the tree itself. */
const OF_THE_SEARCH = ["target", "processors"];
const LISTS = ["erase", "flip"];
const OF_THE_BLOCK = ["message", ...LISTS, "llr", "received"];
const knobKeys = (wanted) => MENUS.knobs.filter(wanted).map(({ key }) => key);
const [OF_THE_DECODER, FLAGS] = [knobKeys(({ type }) => type !== "bool"), knobKeys(({ type }) => type === "bool")];
/** What each box stands for when it is ticked. */
const TICKS = { "keep-going": "1", systematic: "1", order: "natural", ...Object.fromEntries(FLAGS.map((key) => [key, "1"])) };
const TICKED = Object.keys(TICKS);
/** These, and any noise, stay out of sight until the reader asks for them or a run has one. */
const EXTRAS = ["decoder", ...OF_THE_DECODER, ...FLAGS, "received", "order", "fit", "5g"];

export function connectSetup(player, live) {
  const form = byId("setup");
  const input = (name) => form.elements.namedItem(name);
  const offer = addChoices(form);
  const channels = MENUS.channels.map(({ key }) => key);
  const ofTheCode = [...GROWN, ...CLASSICAL, ...SPELLED, ...OF_THE_FIT];
  const texts = [...channels, ...ofTheCode, ...OF_THE_SEARCH, ...OF_THE_DECODER, ...OF_THE_BLOCK];
  const shown = () => ({ code: player.recording.code.text, ...player.recording.address });
  const shownChannel = () => channels.find((name) => name in shown()) ?? channels[0];
  const show = (open) => {
    form.hidden = !open;
    byId("toggle-setup").ariaExpanded = String(open);
  };
  const offered = (name) => !input(name).closest("[hidden]:not(form)");
  const typed = (name) => (offered(name) ? input(name).value.trim() : "");
  const changed = (name) => offered(name) && typed(name) !== (shown()[name] ?? "");
  const fit = connectFit({ input, typed, changed, shown });
  const offerSearch = () => {
    for (const name of OF_THE_SEARCH) input(name).closest("label").hidden = !input("cheapest").checked;
  };

  input("cheapest").addEventListener("change", offerSearch);
  onClick("toggle-setup", () => show(form.hidden));
  onClick("close-setup", () => show(false));
  onClick("show-extras", () => {
    form.classList.add("whole");
    input("channel").focus();
  });
  for (const name of ["channel", "decoder"]) input(name).addEventListener("change", offer);

  player.on("load", () => {
    const { layout, sentBits } = player.recording;
    for (const name of texts) input(name).value = shown()[name] ?? "";
    for (const name of TICKED) input(name).checked = name in shown();
    input("channel").value = shownChannel();
    input("decoder").value = decoderOf(shown()).name;
    input("cheapest").checked = false;
    offer();
    fit.offer();
    offerSearch();
    if ([...channels.slice(1), ...EXTRAS].some((name) => name in shown())) form.classList.add("whole");
    if (!byId("story").checkVisibility()) show(false); // on a phone, the form hides the run that it has set up
    // Left empty, N or K stays as it is.
    input("length").placeholder = shown().length ?? layout.rows;
    input("bits").placeholder = sentBits.length;
  });

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const chosen = [GROWN, CLASSICAL, SPELLED].filter((way) => way.some(changed) && way.some(typed));
    if (chosen.length > 1)
      return showProblem("Choose the code in one way: by n and ε, by N and K, or by its text.");
    const channel = input("channel").value;
    const switched = channel !== shownChannel(); // the same code then meets the other channel
    const way = fit.keys(chosen[0] ?? (GROWN.some(typed) && !changed("code") && !switched ? GROWN : SPELLED));
    // Another code or channel gets a new block, and a received word is one, unless the rest was typed too.
    const resized = knobKeys(({ resizes }) => resizes).some((name) => typed(name) !== (shown()[name] ?? ""));
    const searches = input("cheapest").checked;
    const redrawn =
      switched || resized || searches || [channel, ...ofTheCode].some(changed) || (changed("received") && typed("received"));
    const kept = (name) => !redrawn && (name !== "received" || !OF_THE_BLOCK.some(changed));
    const fields = without(live.fields, ...texts, ...TICKED, "cheapest", "decoder", ...MENUS.panelKeys, "step", redrawn && "seed");
    for (const name of [channel, ...way, ...OF_THE_SEARCH, ...OF_THE_BLOCK.filter((each) => changed(each) || kept(each))]) {
      const value = typed(name) || input(name).placeholder;
      if (value) fields[name] = value;
    }
    if (searches) fields.cheapest = "1";
    if (input("decoder").selectedIndex) fields.decoder = input("decoder").value;
    for (const name of OF_THE_DECODER.filter(offered)) {
      const value = typed(name) || input(name).placeholder;
      if (value) fields[name] = value;
    }
    if (("5g" in fields || "5g" in shown()) && !changed("crc")) delete fields.crc; // 5G brings its own
    for (const name of LISTS) if (changed(name) && !typed(name) && !typed("received")) fields[name] = "none";
    for (const name of TICKED.filter((each) => offered(each) && input(each).checked)) fields[name] = TICKS[name];
    live.open({ ...fields, step: player.atEnd ? "end" : "0" });
  });
}
