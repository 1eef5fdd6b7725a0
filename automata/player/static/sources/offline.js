// A course file finds each scene among its own runs instead of asking a server.

import { byId } from "player/dom.js";
import { needsLive, Runs } from "player/sources/offline-runs.js";
import { Source } from "player/sources/source.js";

const LIVE_ONLY = ["toggle-setup", "new", "fail"];

const offer = (control, offered) => control.classList.toggle("needs-live", !offered);

export class Offline extends Source {
  constructor(player, versions, held) {
    super(player, versions);
    Object.assign(this, { runs: new Runs(held), clickable: held.clickable });
    byId("save-page").hidden = byId("save-trace").hidden = true;
    byId("show-polarization").hidden = !this.runs.polarizes;
    for (const id of LIVE_ONLY) offer(byId(id), false);
    // After every other listener, one of which writes the page's links.
    player.on("load", () => queueMicrotask(() => this.#offerWhatIsHeld()));
    document.querySelector("#help dd.live").textContent =
      `A channel to erase or flip it, where a page shows channels, up to N = ${this.clickable}. ${needsLive("Any other change")}.`;
  }

  find(address) {
    return this.runs.scene(Object.fromEntries(new URLSearchParams(address)));
  }

  refusal(name) {
    const { face, channels } = this.player.recording;
    if (name !== "repair" && !name.startsWith(`${face.click.sound[0][1]}:`))
      return needsLive("Changing the code or the message");
    if (!face.listKey) return needsLive("Changing a channel's value");
    if (channels.length > this.clickable) return needsLive(`Past N = ${this.clickable}, changing a channel`);
    return this.runs.holdsEveryPattern(this.fields) ? "" : needsLive("On this page, changing a channel");
  }

  /** A button or a link that would only say that it needs the live player is not offered. */
  #offerWhatIsHeld() {
    offer(byId("repair"), !this.refusal("repair"));
    offer(byId("better"), Boolean(this.better) && this.runs.holds(this.better));
    for (const link of document.querySelectorAll("#lesson a[href^='#']")) {
      const asked = Object.fromEntries(new URLSearchParams(link.hash.slice(1)));
      if (!this.runs.holds(asked)) link.replaceWith(...link.childNodes);
    }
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
