// Light or dark: as the system has it, until the reader chooses.

import { onClick } from "player/dom.js";

export class Theme {
  #listeners = [];

  constructor(palettes) {
    this.palettes = palettes;
    const system = matchMedia("(prefers-color-scheme: dark)");
    system.addEventListener("change", () => this.#use(system.matches));
    onClick("theme", () => this.#use(!this.dark));
    this.#use(system.matches);
  }

  onChange(listener) {
    this.#listeners.push(listener);
  }

  #use(dark) {
    const { style } = document.documentElement;
    this.dark = dark;
    style.colorScheme = dark ? "dark" : "light";
    this.palette = this.palettes[dark ? "dark" : "light"];
    for (const [name, colour] of Object.entries(this.palette)) style.setProperty(`--${name}`, colour);
    for (const listener of this.#listeners) listener();
  }
}
