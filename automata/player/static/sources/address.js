// The text after # in the browser's address bar.

const PAUSE = 120; // ms; browsers refuse a page that rewrites its address at every frame
const hasNoAddress = location.protocol === "about:"; // as in a notebook's frame

export const spell = (fields) => String(new URLSearchParams(fields)).replaceAll("%2C", ",");

export const without = (fields, ...keys) =>
  Object.fromEntries(Object.entries(fields).filter(([key]) => !keys.includes(key)));

/** The step of a scene that an address asks for. With `nearest`, one past the end stands for the end. */
export function stepOf({ steps, failure }, asked, nearest = false) {
  const named = { end: steps.length, error: failure?.step };
  const step = /^\d+$/.test(asked) ? Number(asked) : named[asked];
  if (step <= steps.length) return step;
  if (nearest) return steps.length;
  throw new Error(`this run has no step “${asked.slice(0, 40)}”; its steps go from 0 to ${steps.length}`);
}

export class AddressBar {
  #timer = 0;

  /** `open` is given the address now, and again whenever the reader changes it or goes back. */
  watch(open) {
    const read = () => {
      this.hold();
      return open(location.hash.slice(1));
    };
    addEventListener("hashchange", read);
    return read();
  }

  /** Drop a rewrite that is still to come. */
  hold() {
    clearTimeout(this.#timer);
  }

  /** A new entry in the history, so that Back undoes an edit. */
  push(fields) {
    if (hasNoAddress) return;
    this.hold();
    history.pushState(null, "", `#${spell(fields)}`);
  }

  replace(fields) {
    if (hasNoAddress) return;
    this.hold();
    const before = location.hash;
    this.#timer = setTimeout(
      () => location.hash === before && history.replaceState(null, "", `#${spell(fields)}`),
      PAUSE,
    );
  }
}
