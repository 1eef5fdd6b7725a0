// The paths of a list decoder, as face.py sends them, and the one whose values are on the wires.
// A stage is the list after some number of receivers. A branch is one path at one stage.

const [ALIVE, SENT, WRONG] = [1, 2, 4];
const GONE = { symbol: "–", text: "–", colour: "muted", width: 0.03, solid: false, lost: false, hollow: false };

export class Paths {
  /** The branches of the path that is shown, by stage. It ends where that path does. */
  line = [];

  constructor(recording, { forks, bundles, values, candidates, ...rest }) {
    Object.assign(this, rest, { recording });
    const root = { stage: 0, place: 0, rank: 1, metric: 0, alive: true, sent: true, bits: "", children: [] };
    this.stages = [{ step: 0, bit: null, branches: [root], alive: [root] }];
    for (const fork of forks) this.#grow(fork);
    for (const [place, message, passes, wins] of candidates)
      this.stages.at(-1).alive[place].verdict = { message, passes, wins };
    for (const { branches } of this.stages.toReversed()) for (const branch of branches) chooseHeir(branch);

    // A bundle is a symbol with a value for each path. Its one look changes with the path that is shown.
    const looks = values.map((symbol) => recording.looks.get(symbol));
    this.bundles = bundles.map(([stage, numbers], index) => {
      recording.looks.set(`@${index}`, { ...GONE });
      return { stage, values: numbers.map((number) => looks[number]), look: recording.looks.get(`@${index}`) };
    });
  }

  #grow([node, step, bit, rows]) {
    const [stage, before] = [this.stages.length, this.stages.at(-1).alive];
    const branches = rows.map(([place, guess, metric, marks]) => {
      const parent = before[place];
      const [alive, sent, wrong] = [ALIVE, SENT, WRONG].map((mark) => Boolean(marks & mark));
      const bits = bit === null ? parent.bits : parent.bits + guess;
      const branch = { stage, parent, guess, bits, metric: metric ?? Infinity, alive, sent, wrong, children: [] };
      parent.children.push(branch);
      return branch;
    });
    const alive = branches.filter((branch) => branch.alive);
    alive.forEach((branch, place) => (branch.place = place));
    branches.sort((one, other) => other.alive - one.alive || byMetric(one, other));
    branches.forEach((branch, index) => (branch.rank = index + 1));
    this.stages.push({ node: this.recording.nodes[node], step, bit, branches, alive });
  }

  get shown() {
    return this.line;
  }

  stageAt(step) {
    return this.stages.findLastIndex((stage) => stage.step <= step);
  }

  /** Put a path on the wires: the one that starts with these bits, or else the sent one, and then the best. */
  show(step, { path: bits }) {
    const { branches } = this.stages[this.stageAt(step)];
    let tip = bits === undefined ? (branches.find(({ sent }) => sent) ?? branches[0]) : this.#find(bits);
    while (tip.heir) tip = (bits === undefined && tip.children.find(({ sent }) => sent)) || tip.heir;
    if (tip === this.line.at(-1)) return;
    this.line = ancestry(tip);
    for (const { stage, values, look } of this.bundles) Object.assign(look, values[this.line[stage]?.place] ?? GONE);
    this.stages.forEach(({ node, step: when, bit }, stage) => {
      const { guess, wrong = false } = this.line[stage] ?? {};
      const look = this.recording.looks.get(String(guess)) ?? GONE;
      if (bit !== null) node.decisions = [{ step: when, look, lost: wrong }];
    });
  }

  /** As far along these bits as any path went. */
  #find(bits) {
    let [branch] = this.stages[0].branches;
    while (branch.bits.length < bits.length) {
      const next = branch.children.find((child) => bits.startsWith(child.bits));
      if (!next) break;
      branch = next;
    }
    return branch;
  }
}

/** From the root to this branch. */
export function ancestry(branch) {
  const line = [];
  for (let each = branch; each; each = each.parent) line.push(each);
  return line.reverse();
}

const byMetric = (one, other) => (one.metric === other.metric ? 0 : one.metric - other.metric);

/** The child whose line lasts longest, and then ends best. */
function chooseHeir(branch) {
  [branch.heir] = branch.children.toSorted(({ end: one }, { end: other }) => other.stage - one.stage || one.rank - other.rank);
  branch.end = branch.heir?.end ?? branch;
}
