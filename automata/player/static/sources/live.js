// A live page asks the server for every run: it sends an address, perhaps with an edit, and gets a scene.

import { byId, onClick } from "player/dom.js";
import { spell } from "player/sources/address.js";
import { ask } from "player/sources/asking.js";
import { Source } from "player/sources/source.js";

const answerTo = async (url) => (await ask(url)).json();

export class Live extends Source {
  constructor(player, versions) {
    super(player, versions);
    for (const name of ["new", "fail", "prune"]) onClick(name, () => this.edit(name));
    player.on("change", () => {
      byId("save-page").href = `run.html?${spell(this.fields)}`;
      byId("save-trace").href = `run.jsonl?${spell(this.fields)}`;
    });
  }

  find(address) {
    return answerTo(`scene?${address}`);
  }

  findEdited(name) {
    return answerTo(`edit/${encodeURIComponent(name)}?${spell(this.fields)}`);
  }

  polarization(z) {
    return answerTo(`polarization?${new URLSearchParams({ z })}`);
  }
}
