// The boxes of the automata: their colours, and which one is under a point.

export const BOXES = {
  encoder: { stroke: "encoderEdge", fill: "encoder" },
  decoder: { stroke: "decoderEdge", fill: "decoder" },
  channel: { stroke: "muted", fill: "paper" },
  frozen: { stroke: "muted", fill: "frozen" },
  utilized: { stroke: "one", fill: "utilized" },
  fitted: { stroke: "unknown", fill: "repetition" },
  erased: { stroke: "erased", fill: "erasedTint" },
};

export function penOf(node, recording, step) {
  if (node.vertex.open && node.role) return BOXES.channel;
  if (recording.hasLost(node, step) || recording.harms(node)) return BOXES.erased;
  return isFitted(node) ? BOXES.fitted : BOXES[node.role ?? node.kind];
}

/** Whether it is a channel that is punctured, shortened or repeated. */
export const isFitted = ({ copies }) => Boolean(copies) && copies.length !== 1;

/** The automaton nearest to a point, if it is within `reach` pixels. */
export function nodeAt(recording, camera, screenX, screenY, reach) {
  const [x, y] = camera.layoutPoint(screenX, screenY);
  let [nearest, least] = [null, reach];
  for (const node of recording.nodes) {
    const away = Math.max(
      (Math.abs(node.x - x) - node.width / 2 - 0.1) * camera.scaleX,
      (Math.abs(node.y - y) - node.height / 2 - 0.12) * camera.scale,
    );
    if (away <= least) [nearest, least] = [node, away];
  }
  return nearest;
}
