// The controls that move the playhead.

import { byId, element, grouped, onClick, setPressed, setText } from "player/dom.js";

const STAGES = { sender: "sending", encoder: "encoding", channel: "channels", decoder: "decoding" };
const PACES = { "": "Auto pace", phase: "By phase", step: "By step" };
const USUAL_SPEED = 2;
const LONGEST_PLAY = 30; // seconds for a run by phase, unless the reader chooses a speed

export function connectTransport(player) {
  const actions = {
    start: () => player.seek(0),
    "tick-back": () => player.tickBack(),
    back: () => player.back(),
    play: () => player.togglePlay(),
    forward: () => player.forward(),
    "tick-forward": () => player.tickForward(),
    "pass-back": () => player.shiftPass(-1),
    "pass-forward": () => player.shiftPass(1),
    end: () => player.seek(player.recording.length),
    "to-error": () => player.seek(player.recording.failure.step),
    predict: () => player.togglePredict(),
  };
  for (const [id, action] of Object.entries(actions)) onClick(id, action);
  byId("scrubber").addEventListener("input", ({ target }) => player.seek(target.valueAsNumber));
  byId("phases").addEventListener("change", ({ target }) => player.seek(Number(target.value)));
  connectPace(player);

  let prepared = {};
  player.on("change", () => {
    const { recording, withholding } = player;
    if (prepared.recording !== recording || prepared.withholding !== withholding) {
      prepared = { recording, withholding };
      (withholding ? withhold : prepare)(recording);
    }
    show(player);
  });
}

function connectPace(player) {
  const options = Object.entries(PACES).map(([value, words]) => new Option(words, value));
  const title = "What Play and the arrows move by. On Auto, only Play takes a long run by phase.";
  const pace = element("select", { id: "pace", ariaLabel: "Pace", title }, ...options);
  const speed = byId("speed");
  speed.after(pace);
  pace.addEventListener("change", () => player.amend({ pace: pace.value || null }));

  let chosen = false;
  speed.addEventListener("change", () => {
    chosen = true;
    player.speed = Number(speed.value);
  });
  const speeds = [...speed.options].map(({ value }) => Number(value));
  player.on("change", () => {
    const byPhase = player.pace === "phase";
    const least = Math.max(USUAL_SPEED, byPhase ? player.beats.length / LONGEST_PLAY : 0);
    if (!chosen) speed.value = player.speed = speeds.find((each) => each >= least) ?? speeds.at(-1);
    speed.ariaLabel = `${byPhase ? "Phases" : "Activations"} a second (< and >)`;
    pace.value = player.recording.address.pace ?? "";
  });
}

/** The phases, the bands and even the length of the run would tell whether the block fails, and where. */
function withhold() {
  byId("to-error").disabled = byId("phases").disabled = byId("pass-jumps").hidden = true;
  byId("phases").replaceChildren(new Option("Phases are hidden in Predict", 0));
  const words = element("span", {}, "the run up to the next question");
  byId("stages").replaceChildren(element("div", { className: "withheld" }, words));
}

function prepare(recording) {
  const { length, phases, failure, activations, passes } = recording;
  byId("pass-jumps").hidden = passes.count === 1;
  byId("phases").disabled = false;
  byId("to-error").disabled = !failure;
  const options = phases.map(({ step, text }) => new Option(text, step));
  byId("phases").replaceChildren(new Option("Jump to a phase…", 0), ...options);

  const band = (className, steps, ...words) => element("div", { className, style: `flex-grow: ${steps}` }, ...words);
  const bands = Object.entries(STAGES).flatMap(([kind, name]) => {
    const own = activations.filter(({ node }) => (node.kind in STAGES ? node.kind : "decoder") === kind);
    if (kind !== "decoder" || passes.count === 1) return band(kind, own.length, element("span", {}, name));
    return passes.spans.map(({ first, last }, index) => {
      const steps = index ? last - first + 1 : own.filter(({ step }) => step <= last).length;
      return band("decoder pass", steps, element("span", {}, "pass "), element("b", {}, index + 1));
    });
  });
  if (failure)
    bands.push(element("div", { className: "error", style: `left: ${(100 * failure.step) / length}%` }));
  byId("stages").replaceChildren(...bands);
}

function show({ recording, step, reach, playing, predicting, withholding }) {
  const { number, count } = recording.passes;
  const whole = withholding ? "" : ` of ${grouped(recording.length)}${count > 1 ? `, in pass ${number} of ${count}` : ""}`;
  setText("pass-place", `${number} of ${count}`);
  byId("scrubber").max = reach;
  byId("scrubber").value = step;
  byId("scrubber").ariaValueText = `step ${grouped(step)}${whole}`;
  byId("phases").selectedIndex = withholding ? 0 : recording.phaseIndex(step) + 1;
  setText("play", playing ? "Pause" : "Play");
  setPressed("predict", predicting);
}
