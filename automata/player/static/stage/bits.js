// The plainest picture of a block: the message, the channels, and what arrives. It has no devices.

import { byId, element, symbolChip } from "player/dom.js";
import { numbered } from "player/stage/fit.js";
import { partsOf } from "player/stage/parts.js";

const SVG = "http://www.w3.org/2000/svg";

export function connectBits(player, pointer) {
  const picture = byId("bits");
  const caption = element("p", { className: "caption", role: "status" });
  const board = element("div", { className: "board" });
  picture.append(board, caption);
  player.on("change", () => {
    const { recording } = player;
    const parts = partsOf(recording);
    if (picture.hidden) return board.replaceChildren();
    const step = parts.has("controls", "predict") ? player.step : recording.length;
    const focused = [...board.querySelectorAll("button")].indexOf(document.activeElement);
    const ends = (kind) => recording.nodes.filter((node) => node.kind === kind && node.bit !== null);
    const word = (title, kind) => {
      const chips = ends(kind).map((node) => symbolChip(recording.bitOf(node, step)));
      const lit = ends(kind).some((node) => parts.litNodes.includes(node));
      return element("div", { className: `word ${kind}${lit ? " lit" : ""}`, role: "group", ariaLabel: title }, ...chips);
    };
    const titles = [recording.systematic ? "senders" : "message", "sent", "channel", "arrives", "decoded"];
    const rows = recording.channels.map((channel) => row(channel, step, recording, pointer));
    picture.style.setProperty("--rows", Math.max(rows.length, 2));
    board.replaceChildren(
      ...titles.map((title) => element("small", {}, title)),
      word(titles[0], "sender"),
      fan(rows.length, "out"),
      element("div", { className: "rows" }, ...rows),
      fan(rows.length, "in"),
      word(titles.at(-1), "receiver"),
    );
    board.querySelectorAll("button")[focused]?.focus();
    const over = step === recording.length || recording.failureBy(step);
    const verdict = recording.failure ? "The message is lost." : "The message gets through.";
    caption.textContent = over && ends("sender").length ? verdict : "";
    caption.classList.toggle("bad", Boolean(recording.failure));
  });
}

/** A channel, between the symbol that enters it and the one that leaves. */
function row(channel, step, recording, pointer) {
  const chip = ([{ forward }]) => symbolChip(forward?.sent <= step ? forward.look : null);
  const target = { node: channel, vertex: channel.vertex };
  const [[edit] = []] = pointer.choices(target);
  const button = element("button", { type: "button", disabled: !edit }, numbered(channel));
  button.ariaLabel = `Channel ${numbered(channel)}${edit ? `: ${edit}` : ""}`;
  button.classList.toggle("harms", recording.harms(channel));
  button.classList.toggle("lit", partsOf(recording).litNodes.includes(channel));
  button.addEventListener("click", () => {
    const [box, stage] = [button, byId("stage")].map((each) => each.getBoundingClientRect());
    pointer.change(target, box.right - stage.left, box.top - stage.top);
  });
  return element("div", {}, chip(channel.inputs), element("i"), button, element("i"), chip(channel.outputs));
}

/** Lines between the middle of one side and each row on the other. */
function fan(rows, way) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS(SVG, tag));
  const [near, far] = way === "out" ? [0, 2] : [2, 0];
  const line = (_, index) => `M${near} ${rows / 2}C1 ${rows / 2} 1 ${index + 0.5} ${far} ${index + 0.5}`;
  path.setAttribute("d", Array.from({ length: rows }, line).join(""));
  const attributes = { viewBox: `0 0 2 ${rows}`, preserveAspectRatio: "none" };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  svg.append(path);
  return element("div", { className: "fan", ariaHidden: "true" }, svg);
}
