// Looks an answer up in the key that Python made. teaching/tasks/judging.py does the same, and describes the keys.

const NUMBER = String.raw`[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?`;
const TYPED = new RegExp(`^(${NUMBER}) *(?:(%)|/ *(${NUMBER}))?$`);
const ROUNDING = 1e-12; // a union bound that equals its target is within it

function readNumber(typed) {
  const match = TYPED.exec(typed.toLowerCase().replaceAll(",", ".").replace(/[−–]/g, "-"));
  const divisor = match && (match[2] ? 100 : Number(match[3] ?? 1));
  return divisor ? Number(match[1]) / divisor : null;
}

/** `chosen` is a list of names. */
export function judgeChoice({ cases }, chosen) {
  const isChosen = (name) => chosen.includes(name);
  const fits = ([, has = [], lacks = [], least = 0, most = Infinity]) =>
    chosen.length >= least && chosen.length <= most && has.every(isChosen) && !lacks.some(isChosen);
  const [[right, words, at]] = cases.find(fits);
  return { right, words, at };
}

/** `answer` has the text of each blank by its name. */
export function judgeBlanks({ blanks, praise, empty, noNumber }, answer) {
  for (const [at, value, hint, slips, symbols, tolerance] of blanks) {
    const typed = (answer[at] ?? "").trim();
    const given = symbols ? typed : readNumber(typed);
    const is = (other) => (symbols ? given === other : Math.abs(given - other) <= tolerance);
    if (!typed || given === null) return { right: false, words: typed ? noNumber : empty, at };
    if (!is(value)) return { right: false, words: slips.find(([slip]) => is(slip))?.[1] ?? hint, at };
  }
  return { right: true, words: praise, at: null };
}

/** `letters` has 2, F or U for each vertex by its name. The shares of the bound come from Python, and are only added here. */
export function countShape({ nodes, bits: least, target }, letters) {
  let [bits, bound, devices, worst] = [0, 0, 0, null];
  function visit(name) {
    const [start, copies, share, children] = nodes[name];
    const letter = letters[name] ?? start;
    if (letter === "2") {
      devices += copies;
      children.forEach(visit);
    } else if (letter === "U") {
      bits += copies;
      bound += share;
      if (!worst || share > nodes[worst][2]) worst = name;
    }
  }
  visit("W");
  return { bits, bound, devices, worst, enough: bits >= least, safe: bound <= target + ROUNDING };
}

export function judgeShape(instance, letters) {
  const { devices, worst, enough, safe } = countShape(instance, letters);
  if (!safe) return { right: false, words: instance.risky, at: worst };
  if (!enough) return { right: false, words: instance.few, at: null };
  const [, [right, words, at]] = instance.verdicts.find(([least]) => devices >= least);
  return { right, words, at };
}
