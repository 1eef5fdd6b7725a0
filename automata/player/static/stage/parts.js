// Which parts of the player a lesson's page names, and which it highlights. parts.css lays them out.
//
// While a page names its parts, `data-show` on the body lists them. An element says in `data-part` which
// parts it shows.

import { byId } from "player/dom.js";

const CHARTS = ["leaves", "walks", "rate", "depth", "digits", "n", "z"];
const ON_CANVAS = ["circuit", "encoder", "tree"];
const KINDS = ["sender", "encoder", "channel", "decoder", "receiver"];
const STEPWISE = ["controls", "narration", "rule", "predict"];
const IN_WORDS = ["narration", "explanation", "predict"];

/** Each element is out of sight unless the page names one of these parts. */
const REGIONS = {
  stage: ["bits", ...ON_CANVAS, "textbook", "decoder", ...CHARTS, "task"],
  canvas: ON_CANVAS,
  decoder: ["decoder"],
  "view-textbook": ["textbook"],
  "view-polarization": CHARTS,
  story: [...IN_WORDS, "rule", "counts"],
  rule: ["rule"],
  words: IN_WORDS,
  narration: ["narration", "predict"], // it words Predict's question
  explanation: ["explanation"],
  remedies: ["explanation"],
  counts: ["counts"],
  transport: ["controls"],
  predict: ["predict"],
};

const known = new WeakMap();

/** The parts of a recording's page. */
export function partsOf(recording) {
  if (!known.has(recording)) known.set(recording, new Parts(recording));
  return known.get(recording);
}

class Parts {
  constructor(recording) {
    const { show = null, task = null, highlight, open } = recording.lesson ?? {};
    /** Null for the whole player. */
    this.named = task ? [...(show ?? []).filter((part) => part !== "words"), "task"] : show;
    const names = (highlight ?? []).map((name) => name.replaceAll("♭", "-").replaceAll("♯", "+"));
    const nameOf = ({ kind, vertex, number }) => `${kind}:${kind === "channel" ? "" : `W${vertex.path}:`}${number}`;
    this.litNodes = recording.nodes.filter((node) => names.includes(node.kind) || names.includes(nameOf(node)));
    // A word for both a kind of automaton and a part means the automata, if they are in the picture.
    this.litParts = names.filter((name) => !KINDS.includes(name) || (name === "decoder" && !this.has("circuit")));
    for (const vertex of (open ?? []).map(recording.vertexAt)) {
      if (!vertex || vertex.role === "split") continue; // the student has changed the code
      vertex.open = true;
      for (const node of vertex.nodes) node.mark = "…";
    }
  }

  /** Whether any of these is on screen. */
  has(...parts) {
    return !this.named || parts.some((part) => this.named.includes(part));
  }

  /** The view that holds the parts, or null if the address chooses it. */
  get view() {
    if (!this.named) return null;
    if (this.has(...ON_CANVAS)) return "circuit";
    if (this.has(...CHARTS)) return "polarization";
    return ["textbook", "decoder"].find((part) => this.has(part)) ?? "circuit";
  }

  /** A bare circuit marks an activation only if the page follows the run, or has stopped it midway. */
  marksStep({ recording, step }) {
    return this.has(...STEPWISE) || (step < recording.length && step !== recording.failure?.step);
  }

  showsFeedback(player) {
    return this.marksStep(player) || this.litNodes.some(({ x }) => x > 0);
  }
}

/** Call it before the other views connect, since they measure what it lays out. */
export function connectParts(player) {
  let finished = false; // whether the run before this one stood at its end or its error
  player.on("load", () => {
    const { recording } = player;
    const parts = partsOf(recording);
    if (parts.named) document.body.dataset.show = parts.named.join(" ");
    else delete document.body.dataset.show;
    for (const [id, holds] of Object.entries(REGIONS))
      byId(id).toggleAttribute("data-unnamed", !parts.has(...holds));
    for (const id of ["bits", "task"]) byId(id).hidden = !parts.named?.includes(id);
    byId("lesson").role = parts.has(...REGIONS.stage) ? null : "main";
    byId("quiz").dataset.part = "predict";
    byId(parts.named ? "words" : "counts").append(byId("remedies"));

    // With no controls, a student who changes a finished run could not reach its new end.
    if (finished && recording.lesson?.changed && !parts.has("controls", "predict"))
      queueMicrotask(() => player.seek(player.recording.failure?.step ?? player.recording.length));
  });
  player.on("change", () => {
    finished = player.atEnd || player.step === player.recording.failure?.step;
    const { litParts } = partsOf(player.recording);
    for (const part of document.querySelectorAll("[data-part]:not(canvas)"))
      part.classList.toggle("highlighted", litParts.includes(part.dataset.part));
  });
}
