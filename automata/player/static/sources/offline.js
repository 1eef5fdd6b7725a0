// A course file finds each scene among its own runs instead of asking a server.

import { byId, onClick, showProblem } from "player/dom.js";
import { needsLive, Runs } from "player/sources/offline-runs.js";
import { Source } from "player/sources/source.js";

/** Lessons speak of these, so they stay in the menu and say what they need. */
const LIVE_ONLY = ["toggle-setup", "new", "fail"];

export class Offline extends Source {
  constructor(player, versions, held) {
    super(player, versions);
    Object.assign(this, { runs: new Runs(held), clickable: held.clickable });
    byId("save-page").hidden = byId("save-trace").hidden = true;
    byId("show-polarization").hidden = !this.runs.polarizes;
    for (const id of LIVE_ONLY) {
      const control = byId(id);
      control.title = needsLive(control.textContent);
      control.style.color = "var(--muted)";
      onClick(id, () => showProblem(`${control.title}.`));
    }
    document.querySelector("#help dd.live").textContent =
      `A channel to erase or flip it, up to N = ${this.clickable}. ${needsLive("Any other change")}.`;
  }

  find(address) {
    return this.runs.scene(Object.fromEntries(new URLSearchParams(address)));
  }

  refusal(name) {
    const { face, channels } = this.player.recording;
    if (name !== "repair" && !name.startsWith(`${face.click.sound[0][1]}:`))
      return needsLive("Changing the code or the message");
    if (!face.listKey) return needsLive("Changing a channel's value");
    const long = channels.length > this.clickable;
    return long ? needsLive(`Past N = ${this.clickable}, changing a channel`) : "";
  }

  findEdited(name) {
    if (this.refusal(name)) throw new Error(this.refusal(name));
    const { channels, numbered, harmed, failure, face } = this.player.recording;
    const repair = name === "repair";
    const turned = repair ? (failure?.repair ?? []) : [numbered.get(Number(name.split(":")[1]))];
    const now = channels.filter((channel) => harmed.has(channel.number) !== turned.includes(channel));
    const list = now.map(({ number }) => number).join(",") || "none";
    return this.runs.scene({ ...this.fields, [face.listKey]: list, ...(repair && { step: "error" }) }, true);
  }

  polarization(z) {
    return this.runs.polarization(z);
  }
}
