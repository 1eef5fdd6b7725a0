// A run in beats: each is a phase, or all the phases in a row that belong to frozen subtrees.

const SHORT = 30; // activations; so few are best played one by one

/** How Play moves when the address does not say. */
export const suitablePace = (recording) => (recording.length > SHORT ? "phase" : "step");

/** Each beat has its first and last step, and its words. */
export function beatsOf(recording) {
  const { phases, vertices, length } = recording;
  const carriers = new Set();
  for (const leaf of vertices.filter(({ role }) => role === "utilized")) {
    for (let vertex = leaf; vertex; vertex = vertex.parent) carriers.add(vertex);
  }
  const beats = [];
  for (const [index, { step, text }] of phases.entries()) {
    const last = (phases[index + 1]?.step ?? length + 1) - 1;
    let { vertex } = recording.at(step).node;
    // In a code with no message there is nothing to hurry on to.
    const frozen = carriers.size > 0 && !carriers.has(vertex);
    while (frozen && !carriers.has(vertex.parent)) vertex = vertex.parent;
    const before = beats.at(-1);
    if (frozen && before?.frozen.size) {
      before.frozen.add(vertex.title);
      Object.assign(before, { last, text: passing([...before.frozen], last - before.first + 1) });
    } else {
      beats.push({ first: step, last, text, frozen: new Set(frozen ? [vertex.title] : []) });
    }
  }
  return beats;
}

function passing(labels, activations) {
  const who = labels.length > 2 ? `${labels.length} subtrees` : labels.join(" and ");
  const verb = labels.length > 1 ? "are" : "is";
  return `${who} ${verb} all frozen: ${activations} activations pass with no message bit.`;
}
