// The runs inside a course file, as handout.py packs them. They are looked up, and never computed.

import { MENUS } from "player/registry.js";
import { stepOf, without } from "player/sources/address.js";

export const needsLive = (what) => `${what} needs the live player, polar-automata serve`;
const NO_RUN = needsLive("this file does not hold that run, which");

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

export class Runs {
  #families = []; // those that have been unpacked

  constructor(held) {
    this.held = held;
    this.polarizes = Object.keys(held.polarization).length > 0;
  }

  /** Whether the file has the run of an address. */
  holds(asked) {
    try {
      return Boolean(this.#locate(asked));
    } catch {
      return false;
    }
  }

  /** Whether the file has that run with every other pattern of erasures or flips. */
  holdsEveryPattern(asked) {
    return this.holds(asked) && this.held.patterns[this.#locate(asked).family] === null;
  }

  #locate(asked) {
    const { pages, blockKeys, channelKeys, patterns } = this.held;
    const chooses = blockKeys.some((key) => key in asked);
    const name = asked.lesson ?? (chooses ? null : Object.keys(pages)[0]);
    const page = name === null ? null : this.#page(name, asked.page ?? "1");
    const [channel] = MENUS.channels;
    const usual = channelKeys.some((key) => key in asked) ? {} : { [channel.key]: channel.example };
    const fields = chooses ? { ...usual, ...asked } : { ...page.address, ...asked };
    const same = ({ address, listKey }) => blockKeys.every((key) => key === listKey || address[key] === fields[key]);
    const { family, listKey } = Object.values(pages).flat().find(same) ?? {};
    if (family === undefined) throw new Error(needsLive("this file does not hold that block, which"));
    const pattern = listKey ? String(channels(listKey, fields[listKey])) : "";
    if (patterns[family]?.includes(pattern) === false) throw new Error(NO_RUN);
    return { name, page, fields, family, listKey, pattern };
  }

  /** The scene of an address. With `nearest`, a step past the end stands for the end. */
  async scene(asked, nearest = false) {
    const { name, page, fields, family, listKey, pattern } = this.#locate(asked);
    const { runs, parts } = await (this.#families[family] ??= unpack(this.held.families[family]));
    if (!Object.hasOwn(runs, pattern)) throw new Error(NO_RUN);
    const { list, ...run } = Object.fromEntries(
      Object.entries(runs[pattern]).map(([key, number]) => [key, parts[key][number]]),
    );
    const address = { step: "0", ...without(fields, fields.predict === "0" && "predict"), ...(listKey && { [listKey]: list }) };
    if (page) Object.assign(address, { lesson: name, page: String(page.lesson.page) });
    const changed = page?.family !== family || String(page.listed) !== pattern;
    const lesson = page && { ...page.lesson, changed };
    return { ...run, address, lesson, step: stepOf(run, address.step, nearest), warnings: [] };
  }

  async polarization(z) {
    const { polarization } = this.held;
    const stop = Object.keys(polarization).find((key) => key === z || Number(key) === Number(z));
    if (!stop) throw new Error(needsLive(this.polarizes ? "a Z between the slider's stops" : "this view"));
    return unpack(polarization[stop]);
  }

  #page(name, place) {
    const { pages } = this.held;
    if (!Object.hasOwn(pages, name))
      throw new Error(`this file has no lesson “${name.slice(0, 40)}”; it has ${Object.keys(pages).join(", ")}`);
    const page = pages[name][Number(place) - 1];
    if (!page) throw new Error(`the pages of this lesson go from 1 to ${pages[name].length}`);
    return page;
  }
}

/** The channels of a list such as 0-2,5, in order. */
function channels(key, text = "") {
  if (text === "none") return [];
  const listed = text.split(",").flatMap((range) => {
    const [, first, last = first] = /^(\d{1,3})(?:-(\d{1,3}))?$/.exec(range) ?? [];
    if (!first || Number(last) < Number(first))
      throw new Error(`the address must list its channels, as in ${key}=0-2,5 or ${key}=none`);
    return Array.from({ length: last - first + 1 }, (_, index) => Number(first) + index);
  });
  return [...new Set(listed)].sort((one, other) => one - other);
}
