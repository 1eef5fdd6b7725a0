// Where a page that can be changed gets its scenes. This part keeps the address bar and the player in step.
// A subclass has `find(address)` and `findEdited(name)`, which give a scene or throw the reason why not.

import { byId, onClick, sentence, showProblem } from "player/dom.js";
import { MENUS } from "player/registry.js";
import { AddressBar, spell, without } from "player/sources/address.js";

export class Source {
  #bar = new AddressBar();
  #queue = Promise.resolve();

  /** `versions` has the keys that an address of version 1 may hold, and the keys and decoders that need version 3. */
  constructor(player, versions) {
    Object.assign(this, { player, versions });
    onClick("repair", () => this.edit("repair"));
    onClick("better", () => this.open(this.better));
    player.on("change", () => this.#bar.replace(this.fields));
  }

  /** The whole state. */
  get fields() {
    const { recording, place } = this.player;
    const { firstKeys, thirdKeys, thirdDecoders } = this.versions;
    const fields = { ...without(recording.address, "predict", "step"), ...place };
    const old = Object.keys(fields).every((key) => key === "v" || firstKeys.includes(key));
    const third = thirdDecoders.includes(fields.decoder) || thirdKeys.some((key) => key in fields);
    return old ? fields : { ...fields, v: third ? "3" : "2" };
  }

  /** The address of this block with the decoder that would save it, if there is one. */
  get better() {
    const offer = this.player.recording.failure?.better;
    const ofTheDecoder = ["decoder", ...MENUS.knobs.map(({ key }) => key), ...MENUS.panelKeys];
    return offer && { ...without(this.fields, ...ofTheDecoder, "predict"), ...offer.fields, step: "end" };
  }

  /** `resumed` is given the opening scene of a page with no address, and may name one to show instead. */
  start(resumed) {
    const find = async (text) => {
      const scene = await this.find(text);
      const instead = !text && !this.player.recording && resumed(scene);
      return instead ? this.find(spell(instead)) : scene;
    };
    this.#bar.watch((text) =>
      this.#inTurn(async () => {
        if ((await this.#show(() => find(text))) || this.player.recording) return;
        // The first address was bad: leave it to be mended, and show the first scene under the error.
        const problem = byId("problem-text").textContent;
        await this.#show(() => this.find(""));
        this.#bar.hold();
        showProblem(problem);
      }),
    );
  }

  open(fields) {
    this.#change(() => this.find(spell(fields)));
  }

  edit(name) {
    this.#change(() => this.findEdited(name));
  }

  /** Why an edit cannot be made here, if it cannot. */
  refusal() {
    return "";
  }

  /** Each request waits for the one before, so that quick clicks build on one another. */
  #inTurn(task) {
    this.#queue = this.#queue.then(task).catch(reportError);
  }

  #change(find) {
    this.#inTurn(async () => {
      if (this.player.recording && (await this.#show(find))) this.#bar.push(this.fields);
    });
  }

  async #show(find) {
    byId("stage").ariaBusy = "true";
    let scene = null;
    try {
      scene = await find();
      showProblem(sentence(scene.warnings.join("; ")));
    } catch (error) {
      showProblem(sentence(error.message));
    }
    if (scene) this.player.load(scene);
    byId("stage").ariaBusy = "false";
    return Boolean(scene);
  }
}
