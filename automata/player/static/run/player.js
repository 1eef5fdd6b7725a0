// The playhead: which recording, which step, and whether it plays or asks. Every view listens to it.

import { MENUS } from "player/registry.js";
import { clamp } from "player/dom.js";
import { beatsOf, suitablePace } from "player/run/pace.js";
import { Quiz } from "player/run/quiz.js";
import { Recording } from "player/run/recording.js";

const IN_PLACE = ["pace", ...MENUS.panelKeys];

const LONGEST_TRAVEL = 450; // ms for a symbol to run along its wire
const stillness = matchMedia("(prefers-reduced-motion: reduce)");

export class Player {
  recording = null;
  step = 0;
  speed = 2; // moves a second, each an activation or a beat
  playing = false;
  beats = [];
  /** The beat that led to this step, if the run moved by one. */
  beat = null;
  /** Null unless Predict is on. */
  quiz = null;
  /** The answers given so far about the next activation, or null when nothing is asked. */
  answers = null;
  /** How the question that led to this step went. */
  verdict = null;
  /** The symbols sent after step `from` are still on their way. */
  travel = null;

  #listeners = { load: [], change: [], task: [] };
  #frame = 0;
  #questions = null;

  on(event, listener) {
    this.#listeners[event].push(listener);
  }

  /** Tell the listeners of something that happened outside the run, such as a solved task. */
  emit(event, detail) {
    for (const listener of this.#listeners[event]) listener(detail);
  }

  load(scene) {
    this.recording = new Recording(scene);
    this.beats = beatsOf(this.recording);
    this.#questions = scene.questions;
    this.quiz = "predict" in scene.address ? new Quiz(scene.questions, scene.step) : null;
    this.#stop();
    this.#emit("load");
    this.#move(this.quiz?.start ?? scene.step);
  }

  /** The activation in the spotlight: the one that is asked about, or else the last. */
  get focus() {
    return this.recording.at(this.answers ? this.step + 1 : this.step);
  }

  get predicting() {
    return this.quiz !== null;
  }

  /** Whether a question is still to come, so that nothing may be told of the rest of the run. */
  get withholding() {
    return Boolean(this.quiz?.next);
  }

  /** The furthest step that may be shown. */
  get reach() {
    return this.withholding ? this.quiz.next.step - 1 : this.recording.length;
  }

  /** How Play moves. The arrows move by activation unless the address asks for phases. */
  get pace() {
    return this.recording.address.pace ?? suitablePace(this.recording);
  }

  get atEnd() {
    return this.step === this.recording.length;
  }

  /** The step and the mode, as the address spells them. */
  get place() {
    const kept = Object.entries(this.recording.address).filter(([key, value]) => value && IN_PLACE.includes(key));
    const step = this.atEnd ? "end" : String(this.step);
    return { ...(this.predicting && { predict: "1" }), ...Object.fromEntries(kept), step };
  }

  /** Change keys of the address that need no new scene. A null drops its key. */
  amend(fields) {
    const address = Object.assign(this.recording.address, fields);
    for (const key in fields) if (fields[key] === null) delete address[key];
    this.#emit("change");
  }

  seek(step) {
    this.#stop();
    this.#move(step);
  }

  forward() {
    if (this.answers) return;
    if (this.withholding) return this.#ask();
    if (this.verdict) return this.seek(this.recording.length);
    this.#stop();
    this.#advance(1, this.recording.address.pace);
  }

  back() {
    if (this.answers) return this.seek(this.step);
    if (this.recording.address.pace !== "phase") return this.seek(this.step - 1);
    const beat = this.beats.findLast(({ last }) => last < this.step);
    this.#stop();
    this.#move(beat?.last ?? 0, 0, { beat });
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

  shiftPass(by) {
    if (this.recording.passes.count > 1) this.seek(this.recording.passes.endFrom(this.step, by));
  }

  togglePlay() {
    if (this.playing) return this.seek(this.step);
    if (this.answers) return;
    if (this.atEnd) this.#move(0);
    this.playing = true;
    let [owed, before] = [1, null];
    const run = (now) => {
      this.#frame = requestAnimationFrame(run);
      owed += (Math.min(now - (before ?? now), 100) / 1000) * this.speed; // a hidden tab does not catch up
      before = now;
      if (owed >= 1) this.#advance(Math.floor(owed), this.pace);
      owed %= 1;
    };
    this.#frame = requestAnimationFrame(run);
    this.#emit("change");
  }

  togglePredict() {
    this.quiz = this.quiz ? null : new Quiz(this.#questions, this.step);
    this.seek(this.quiz?.start ?? this.step);
  }

  tryAgain() {
    this.quiz = new Quiz(this.#questions, 0);
    this.#ask();
  }

  answer(choice) {
    if (!this.answers || !this.quiz.next.choices.includes(choice)) return;
    const given = [...this.answers, choice];
    if (given.length < this.quiz.next.rows.length) return this.#ask(given);
    this.#move(this.step + 1, LONGEST_TRAVEL, { verdict: this.quiz.mark(given) });
  }

  #advance(moves, pace) {
    if (this.withholding && this.step === this.reach) return this.#ask();
    const time = this.playing ? Math.min(LONGEST_TRAVEL, 800 / this.speed) : LONGEST_TRAVEL;
    const ahead = pace === "phase" ? this.beats.filter(({ last }) => last > this.step) : [];
    const beat = ahead[moves - 1] ?? ahead.at(-1);
    this.#move(beat?.last ?? this.step + moves, time > 100 ? time : 0, { beat });
  }

  #ask(answers = []) {
    this.#stop();
    this.#move(this.reach, 0, { answers });
  }

  #move(step, time = 0, { answers = null, verdict = null, beat = null } = {}) {
    this.travel = time && !stillness.matches ? { from: this.step, start: performance.now(), time } : null;
    this.step = clamp(step, 0, this.reach);
    this.answers = answers;
    this.verdict = verdict;
    this.beat = beat?.last === this.step ? beat : null; // the words of one cut short would tell its end
    if (this.atEnd) this.#stop();
    this.#emit("change");
  }

  #stop() {
    this.playing = false;
    cancelAnimationFrame(this.#frame);
  }

  #emit(event) {
    this.recording.passes.show(this.step);
    this.recording.follower?.show(this.step, this.recording.address);
    for (const listener of this.#listeners[event]) listener();
  }
}
