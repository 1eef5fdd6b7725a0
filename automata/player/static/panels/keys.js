// The keyboard, and its list in the help.

import { byId, element, onClick } from "player/dom.js";
import { isOffered } from "player/panels/menus.js";

const PAN = 80; // pixels

export function connectKeys(player, stage, panelKeys, live) {
  const press = (id) => () => isOffered(byId(id)) && byId(id).click();
  const shiftSpeed = (by) => () => {
    const speed = byId("speed");
    if (speed.options[speed.selectedIndex + by]) speed.selectedIndex += by;
    speed.dispatchEvent(new Event("change"));
  };
  const pan = (right, down) => () => stage.pan(right * PAN, down * PAN);
  const answer = (symbol) => () => player.answer(symbol);

  const rows = [
    ["← →", "one activation", { arrowleft: press("back"), arrowright: press("forward") }],
    [
      "Shift ← →",
      "one tick",
      { "shift arrowleft": press("tick-back"), "shift arrowright": press("tick-forward") },
    ],
    ["[ ]", "one phase", { "[": () => player.shiftPhase(-1), "]": () => player.shiftPhase(1) }],
    ["{ }", "one pass, with a decoder that makes several", { "{": () => player.shiftPass(-1), "}": () => player.shiftPass(1) }],
    ["Home End", "the start, the end", { home: press("start"), end: press("end") }],
    ["Space", "play or pause", { " ": press("play") }],
    ["< >", "slower, faster", { "<": shiftSpeed(-1), ">": shiftSpeed(1) }],
    ["E", "the error", { e: press("to-error") }],
    [
      "P, 0 1 ? !",
      "predict, and answer",
      { p: press("predict"), 0: answer("0"), 1: answer("1"), "?": answer("?"), "!": answer("BlockError") },
    ],
    [
      "+ − Z",
      "zoom in, out, to fit",
      { "+": press("zoom-in"), "=": press("zoom-in"), "-": press("zoom-out"), z: press("fit") },
    ],
    ["I J K L", "pan", { i: pan(0, 1), j: pan(1, 0), k: pan(0, -1), l: pan(-1, 0) }],
    ["F T", "follow; the tree", { f: press("follow"), t: press("tree") }],
    ...panelKeys,
    ["Tab, ↑ ↓", "into the circuit, and along it", {}],
    ["D H", "light or dark; this help", { d: press("theme"), h: press("show-help") }],
  ];
  if (live) {
    rows.push(
      [
        "N B R M",
        "new block, failing block, repair, a better decoder",
        { n: press("new"), b: press("fail"), r: press("repair"), m: press("better") },
      ],
      ["PgUp PgDn", "a lesson's pages", { pageup: press("lesson-back"), pagedown: press("lesson-next") }],
    );
  }
  const actions = new Map(rows.flatMap(([, , keys]) => Object.entries(keys)));

  byId("keys").replaceChildren(
    ...rows.flatMap(([keys, words]) => [element("dt", {}, keys), element("dd", {}, words)]),
  );
  onClick("show-help", () => {
    for (const [kind, points] of Object.entries(player.recording?.layout.glyphs ?? {}))
      byId(`${kind}-glyph`).setAttribute("points", points.join(" "));
    byId("help").showModal();
  });
  // After a click, Space must play rather than press that button again.
  document.addEventListener("click", ({ target, detail }) => detail && target.closest("button, a")?.blur());
  document.addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    const action = (event.shiftKey && actions.get(`shift ${key}`)) || actions.get(key);
    if (!action || !player.recording || belongsElsewhere(event)) return;
    event.preventDefault();
    action();
  });
}

function belongsElsewhere(event) {
  const { target, key } = event;
  const shortcut = (event.ctrlKey || event.metaKey || event.altKey) && !event.getModifierState("AltGraph");
  if (shortcut || byId("help").open || target.matches("#setup :is(input, select), #menu input")) return true;
  if (event.defaultPrevented) return true;
  // A slider of another view, or a list in a menu, has its own use for the keys that move.
  const moves = /^(Arrow|Home|End)/.test(key);
  if (moves && target.matches("#stage input, .menu select")) return true;
  return key === " " && target.matches("button, select");
}
