// The passes of a run, as passes.py sends them. The tracks hold the symbols of one pass at a time.

export class Passes {
  /** The pass whose symbols the tracks hold, from 1. */
  number = 1;
  #wires;

  /** `passage` reads a symbol's row. A run of one pass sends no `passes`. */
  constructor({ tracks, length }, { steps = [1], wires = [] } = {}, passage) {
    /** The first and the last step of each pass. */
    this.spans = steps.map((first, index) => ({ first, last: (steps[index + 1] ?? length + 1) - 1 }));
    const later = wires.map((rows) => rows.map(([index, ...both]) => [tracks[index], ...both.map(passage)]));
    this.#wires = [(later[0] ?? []).map(([track]) => [track, track.forward, track.back]), ...later];
  }

  get count() {
    return this.spans.length;
  }

  /** Put the symbols of this step's pass on the tracks. */
  show(step) {
    const number = Math.max(this.spans.findLastIndex(({ first }) => first <= step) + 1, 1);
    if (number === this.number) return;
    this.number = number;
    for (const [track, forward, back] of this.#wires[number - 1]) Object.assign(track, { forward, back });
  }

  /** The nearest step after this one (`by` is 1) or before it (−1) that ends a pass. */
  endFrom(step, by) {
    const ends = this.spans.map(({ last }) => last);
    return by > 0 ? (ends.find((end) => end > step) ?? step) : (ends.findLast((end) => end < step) ?? 0);
  }
}
