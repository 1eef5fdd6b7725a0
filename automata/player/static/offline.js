// A course file has the face of `Live`, and finds each scene among its own runs instead of asking a server.

import { AddressBar, without } from "player/address.js";
import { byId, onClick, sentence, showProblem } from "player/dom.js";
import { needsLive, Runs } from "player/offline-runs.js";

const LIVE_ONLY = ["toggle-setup", "new", "fail", "save-page", "save-trace"];

export class Offline {
  #bar = new AddressBar();
  #queue = Promise.resolve();

  constructor(player, held) {
    Object.assign(this, { player, runs: new Runs(held), clickable: held.clickable });
    for (const id of LIVE_ONLY) {
      const control = byId(id);
      control.title = needsLive(control.textContent);
      control.style.color = "var(--muted)";
      onClick(id, () => showProblem(`${control.title}.`));
    }
    onClick("repair", () => this.edit("repair"));
    document.querySelector("#help dd.live").textContent =
      `A channel to erase it, up to N = ${this.clickable}. ${needsLive("Any other change")}.`;
    player.on("change", () => this.#bar.replace(this.fields));
  }

  /** The whole state. */
  get fields() {
    const { recording, place } = this.player;
    const fields = { ...without(recording.address, "predict", "step"), ...place };
    return ["view", "n", "z", "pace"].some((key) => key in fields) ? { ...fields, v: "2" } : fields;
  }

  start() {
    this.#bar.watch((text) =>
      this.#inTurn(async () => {
        const fields = Object.fromEntries(new URLSearchParams(text));
        if ((await this.#show(() => this.runs.scene(fields))) || this.player.recording) return;
        // The first address was bad: leave it to be mended, and show the first page under the error.
        const problem = byId("problem-text").textContent;
        await this.#show(() => this.runs.scene({}));
        this.#bar.hold();
        showProblem(problem);
      }),
    );
  }

  open(fields) {
    this.#change(() => this.runs.scene(fields));
  }

  /** Why this file cannot make an edit, if it cannot. */
  refusal(name) {
    if (!/^(erase:|repair$)/.test(name)) return needsLive("Changing the code or the message");
    const long = this.player.recording.channels.length > this.clickable;
    return long ? needsLive(`Past N = ${this.clickable}, changing a channel`) : "";
  }

  edit(name) {
    this.#change(() => {
      if (this.refusal(name)) throw new Error(this.refusal(name));
      const { channels, numbered, erased, failure } = this.player.recording;
      const repair = name === "repair";
      const turned = repair ? (failure?.repair ?? []) : [numbered.get(Number(name.split(":")[1]))];
      const now = channels.filter((channel) => erased.has(channel.number) !== turned.includes(channel));
      const erase = now.map(({ number }) => number).join(",") || "none";
      return this.runs.scene({ ...this.fields, erase, ...(repair && { step: "error" }) }, true);
    });
  }

  #inTurn(task) {
    this.#queue = this.#queue.then(task).catch(reportError);
  }

  #change(find) {
    this.#inTurn(async () => {
      const shown = this.player.recording && (await this.#show(find));
      if (shown && location.protocol !== "about:") this.#bar.push(this.fields); // a frame may have no address
    });
  }

  async #show(find) {
    byId("stage").ariaBusy = "true";
    let scene = null;
    try {
      scene = await find();
      showProblem("");
    } catch (error) {
      showProblem(`${sentence(error.message)}.`);
    }
    if (scene) this.player.load(scene);
    byId("stage").ariaBusy = "false";
    return Boolean(scene);
  }
}
