// The words of a lesson as elements. prose.py makes the parts: text, or a tag and then its parts.

import { element } from "player/dom.js";
import { termButton } from "player/panels/glossary.js";

const MATHML = "http://www.w3.org/1998/Math/MathML";

/** maths.py lets through only MathML's own tags and attributes. */
function formula(part) {
  if (typeof part === "string") return part;
  const [tag, attributes, ...parts] = part;
  const node = document.createElementNS(MATHML, tag);
  for (const [name, value] of attributes) node.setAttribute(name, value);
  node.append(...parts.map(formula));
  return node;
}

/** What is wider than the page scrolls by itself, and the keys must be able to reach it. */
const wide = (node) => element("span", { className: "scrolling", tabIndex: 0 }, node);

/** Tags whose first part is a setting, and not words. */
const WITH_SETTING = {
  a(href, words) {
    const away = href.startsWith("#") ? {} : { target: "_blank", rel: "noreferrer" };
    return element("a", { href, ...away }, ...words);
  },
  dfn: (name, words) => element("dfn", {}, termButton(name, words)),
  term: termButton,
  th: (align, words) => element(words.length ? "th" : "td", { className: `align-${align}` }, ...words),
  td: (align, words) => element("td", { className: `align-${align}` }, ...words),
};

export function written(part) {
  if (typeof part === "string") return part;
  const [tag, ...parts] = part;
  if (tag === "math") {
    const node = formula(part);
    return node.getAttribute("display") === "block" ? wide(node) : node;
  }
  if (Object.hasOwn(WITH_SETTING, tag)) return WITH_SETTING[tag](parts[0], parts.slice(1).map(written));
  if (typeof parts[0] === "number") return element(tag, { start: parts[0] }, ...parts.slice(1).map(written));
  const node = element(tag, {}, ...parts.map(written));
  return tag === "table" ? wide(node) : node;
}
