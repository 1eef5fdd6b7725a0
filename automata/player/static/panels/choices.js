// The part of the form that the registries fill: the channels, the decoders and their fields.

import { byId, element } from "player/dom.js";
import { MENUS } from "player/registry.js";

const { channels, decoders, knobs } = MENUS;

/** The decoder of an address, which may name it or only have one of its fields. */
export const decoderOf = (address) =>
  decoders.find(({ name }) => name === address.decoder) ??
  decoders.find(({ chosenBy }) => chosenBy.some((key) => key in address)) ??
  decoders[0];

function knobField({ key, label, title, type, examples }) {
  if (type === "bool") return element("label", { title }, element("input", { name: key, type: "checkbox" }), label);
  const input = element("input", type === "int" ? { name: key, inputMode: "numeric" } : { name: key, className: "word" });
  if (examples.length < 2) return element("label", { title }, label, input);
  const options = examples.map((value) => element("option", { value }));
  input.setAttribute("list", `examples-${key}`);
  return element("label", { title }, label, input, element("datalist", { id: `examples-${key}` }, ...options));
}

/** It adds the menus' entries and the fields, and gives a function that shows only those that go together. */
export function addChoices(form) {
  const input = (name) => form.elements.namedItem(name);
  for (const { key, menu, label, title, example } of channels) {
    input("channel").append(element("option", { value: key }, menu));
    byId("setup-channel").append(element("label", { title }, label, element("input", { name: key, placeholder: example })));
  }
  input("decoder").append(...decoders.map(({ name, menu }) => element("option", { value: name }, menu)));
  byId("setup-decoder").append(...knobs.map(knobField));

  return () => {
    const channel = channels[input("channel").selectedIndex];
    const erases = channel.harm === "erased";
    for (const { key } of channels) input(key).closest("label").hidden = key !== channel.key;
    for (const each of form.querySelectorAll("[data-harm]")) each.hidden = each.dataset.harm !== channel.harm;
    [...input("decoder").options].forEach((option, index) => {
      option.hidden = option.disabled = !erases && !decoders[index].takesNoise;
    });
    if (input("decoder").selectedOptions[0].hidden) input("decoder").selectedIndex = 0;
    const decoder = decoders[input("decoder").selectedIndex];
    for (const { key, examples, needsNoise } of knobs) {
      input(key).closest("label").hidden = !decoder.knobs.includes(key) || (erases && needsNoise);
      input(key).placeholder = (decoder.needs.includes(key) && examples[0]) || "";
    }
  };
}
