// The controls that move the playhead.

import { byId, element, grouped, onClick, setPressed, setText } from "player/dom.js";

const STAGES = { sender: "sending", encoder: "encoding", channel: "channels", decoder: "decoding" };

export function connectTransport(player) {
  const actions = {
    start: () => player.seek(0),
    "tick-back": () => player.tickBack(),
    back: () => player.back(),
    play: () => player.togglePlay(),
    forward: () => player.forward(),
    "tick-forward": () => player.tickForward(),
    end: () => player.seek(player.recording.length),
    "to-error": () => player.seek(player.recording.failure.step),
    predict: () => player.togglePredict(),
  };
  for (const [id, action] of Object.entries(actions)) onClick(id, action);
  byId("scrubber").addEventListener("input", ({ target }) => player.seek(target.valueAsNumber));
  byId("phases").addEventListener("change", ({ target }) => player.seek(Number(target.value)));
  byId("speed").addEventListener("change", ({ target }) => (player.speed = Number(target.value)));
  player.on("load", () => prepare(player.recording));
  player.on("change", () => show(player));
}

function prepare(recording) {
  const { length, phases, failure, activations } = recording;
  byId("scrubber").max = length;
  byId("to-error").disabled = !failure;
  const options = phases.map(({ step, text }) => new Option(text, step));
  byId("phases").replaceChildren(new Option("Jump to a phase…", 0), ...options);

  const bands = Object.entries(STAGES).map(([kind, name]) => {
    const steps = activations.filter(
      ({ node }) => (node.kind in STAGES ? node.kind : "decoder") === kind,
    ).length;
    return element("div", { className: kind, style: `flex-grow: ${steps}` }, element("span", {}, name));
  });
  if (failure)
    bands.push(element("div", { className: "error", style: `left: ${(100 * failure.step) / length}%` }));
  byId("stages").replaceChildren(...bands);
}

function show({ recording, step, playing, predicting }) {
  byId("scrubber").value = step;
  byId("scrubber").ariaValueText = `step ${grouped(step)} of ${grouped(recording.length)}`;
  byId("phases").selectedIndex = predicting ? 0 : recording.phaseIndex(step) + 1; // its words tell the answers
  setText("play", playing ? "Pause" : "Play");
  setPressed("predict", predicting);
}
