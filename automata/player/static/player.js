// The playhead: which recording, which step, and whether it plays or asks. Every view listens to it.

import { clamp } from "player/dom.js";
import { Recording } from "player/recording.js";

const LONGEST_TRAVEL = 450; // ms for a symbol to run along its wire
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Player {
  recording = null;
  step = 0;
  speed = 2; // activations a second
  playing = false;
  predicting = false;
  /** The answers given so far about the next activation, or null when nothing is asked. */
  answers = null;
  /** How the question that led to this step went. */
  verdict = null;
  score = { right: 0, asked: 0 };
  /** The symbols sent after step `from` are still on their way. */
  travel = null;

  #listeners = { load: [], change: [] };
  #frame = 0;

  on(event, listener) {
    this.#listeners[event].push(listener);
  }

  load(scene) {
    this.recording = new Recording(scene);
    this.predicting = "predict" in scene.address;
    this.score = { right: 0, asked: 0 };
    this.#stop();
    this.#emit("load");
    this.#move(scene.step);
  }

  /** The activation in the spotlight: the one that is asked about, or else the last. */
  get focus() {
    return this.recording.at(this.answers ? this.step + 1 : this.step);
  }

  get atEnd() {
    return this.step === this.recording.length;
  }

  /** The step and the mode, as the address spells them. */
  get place() {
    return { ...(this.predicting && { predict: "1" }), step: this.atEnd ? "end" : String(this.step) };
  }

  seek(step) {
    this.#stop();
    this.#move(step);
  }

  forward() {
    this.#stop();
    this.#advance(1);
  }

  back() {
    this.seek(this.answers ? this.step : this.step - 1);
  }

  tickForward() {
    this.#stop();
    this.#move(this.recording.tickAfter(this.step), LONGEST_TRAVEL);
  }

  tickBack() {
    this.seek(this.recording.tickBefore(this.step));
  }

  shiftPhase(by) {
    const { phases, length } = this.recording;
    const phase =
      by > 0 ? phases.find(({ step }) => step > this.step) : phases.findLast(({ step }) => step < this.step);
    this.seek(phase?.step ?? (by > 0 ? length : 0));
  }

  togglePlay() {
    if (this.playing) return this.seek(this.step);
    if (this.atEnd) this.#move(0);
    this.playing = true;
    let [owed, before] = [1, null];
    const run = (now) => {
      this.#frame = requestAnimationFrame(run);
      owed += (Math.min(now - (before ?? now), 100) / 1000) * this.speed; // a hidden tab does not catch up
      before = now;
      if (owed >= 1) this.#advance(this.predicting ? 1 : Math.floor(owed));
      owed %= 1;
    };
    this.#frame = requestAnimationFrame(run);
    this.#emit("change");
  }

  togglePredict() {
    this.predicting = !this.predicting;
    this.seek(this.step);
  }

  answer(symbol) {
    if (!this.answers) return;
    const [given, { outputs }] = [[...this.answers, symbol], this.focus];
    if (given.length < outputs.length) return this.#ask(given);
    const right = outputs.every((output, index) => output.symbol === given[index]);
    this.score = { right: this.score.right + right, asked: this.score.asked + 1 };
    this.#move(this.step + 1, LONGEST_TRAVEL, { right, given });
  }

  #advance(steps) {
    const next = this.recording.at(this.step + 1);
    // What a sender holds and what a channel does cannot be worked out, so they are not asked.
    const askable = next?.outputs.length && !["sender", "channel"].includes(next.node.kind);
    if (this.predicting && askable && !this.answers) return this.#ask([]);
    const time = this.playing ? Math.min(LONGEST_TRAVEL, 800 / this.speed) : LONGEST_TRAVEL;
    this.#move(this.step + steps, time > 100 ? time : 0);
  }

  #ask(answers) {
    this.#stop();
    this.answers = answers;
    this.verdict = null;
    this.#emit("change");
  }

  #move(step, time = 0, verdict = null) {
    this.travel = time && !stillness.matches ? { from: this.step, start: performance.now(), time } : null;
    this.step = clamp(step, 0, this.recording.length);
    this.answers = null;
    this.verdict = verdict;
    if (this.atEnd) this.#stop();
    this.#emit("change");
  }

  #stop() {
    this.playing = false;
    cancelAnimationFrame(this.#frame);
  }

  #emit(event) {
    for (const listener of this.#listeners[event]) listener();
  }
}
