// A live page asks the server for every run: it sends an address, perhaps with an edit, and gets a scene.

import { AddressBar, spell, without } from "player/address.js";
import { ask } from "player/asking.js";
import { byId, onClick, sentence, showProblem } from "player/dom.js";

export class Live {
  #bar = new AddressBar();
  #queue = Promise.resolve();

  constructor(player) {
    this.player = player;
    for (const name of ["new", "fail", "repair", "prune"]) onClick(name, () => this.edit(name));
    player.on("change", () => {
      this.#bar.replace(this.fields);
      byId("save-page").href = `run.html?${spell(this.fields)}`;
      byId("save-trace").href = `run.jsonl?${spell(this.fields)}`;
    });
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
        if ((await this.#show(`scene?${text}`)) || this.player.recording) return;
        // The first address was bad: leave it to be mended, and show the server's block under the error.
        const problem = byId("problem-text").textContent;
        await this.#show("scene");
        this.#bar.hold();
        showProblem(problem);
      }),
    );
  }

  open(fields) {
    this.#change(() => `scene?${spell(fields)}`);
  }

  edit(name) {
    this.#change(() => `edit/${encodeURIComponent(name)}?${spell(this.fields)}`);
  }

  /** Each request waits for the one before, so that quick clicks build on one another. */
  #inTurn(task) {
    this.#queue = this.#queue.then(task).catch(reportError);
  }

  #change(url) {
    this.#inTurn(async () => {
      if (this.player.recording && (await this.#show(url()))) this.#bar.push(this.fields);
    });
  }

  async #show(url) {
    const stage = byId("stage");
    stage.ariaBusy = "true";
    const { scene, problem } = await sceneAt(url);
    const said = problem ?? scene.warnings.join("; ");
    showProblem(sentence(said));
    if (scene) this.player.load(scene);
    stage.ariaBusy = "false";
    return Boolean(scene);
  }
}

async function sceneAt(url) {
  try {
    return { scene: await (await ask(url)).json() };
  } catch (error) {
    return { problem: error.message };
  }
}
