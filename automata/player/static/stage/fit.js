// The channels of a code of any length that are punctured, shortened or repeated: their boxes, words and legend.

import { sentence } from "player/dom.js";
import { BOXES } from "player/stage/boxes.js";

export const LEGEND_HEIGHT = 26; // pixels
const BEHIND = 0.09; // rows by which the box of the repeats stands out
const MOST_LISTED = 6;

export const isUnsent = ({ node }) => node?.copies?.length === 0;

/** A channel by its number among the sent bits, or else by its mark. */
export const numbered = ({ copies, mark }) => (copies.length === 1 ? `#${copies[0]}` : mark);

/** What becomes of a channel that is not sent exactly once. */
export function fateOf(node, { fit, harmedCopies }) {
  if (!node?.copies || node.copies.length === 1) return "";
  if (!node.copies.length) return sentence(fit.unsent);
  const listed = (copies) =>
    [...copies.slice(0, MOST_LISTED).map((copy) => `#${copy}`), ...(copies.length > MOST_LISTED ? ["…"] : [])].join(", ");
  const harmed = node.copies.filter((copy) => harmedCopies.has(copy));
  return `Sent ${node.copies.length} times: ${listed(node.copies)}.${harmed.length ? ` ${fit.harm}: ${listed(harmed)}.` : ""}`;
}

/** A second box behind a channel that is sent again. It is red if any of the copies does harm. */
export function paintRepeats(painter, node) {
  const { brush, unit, scales, recording } = painter;
  const harms = node.copies.some((copy) => recording.harmedCopies.has(copy));
  const [x, y] = painter.screen([node.x + BEHIND, node.y - BEHIND]);
  const pen = harms ? { stroke: "erased", fill: "erased" } : BOXES.fitted;
  brush.box(x, y, node.width * scales[0], node.height * scales[1], 0.12 * unit, { ...pen, line: Math.max(1, 0.045 * unit) });
}

/** One line at the foot of the canvas, in the middle of what lies to the right of `left`. */
export function paintLegend(brush, [mark, words, isRepeat], { clientWidth, clientHeight }, left) {
  const [size, y] = [13, clientHeight - LEGEND_HEIGHT / 2];
  const width = Math.max(24, brush.widthOf(mark, size) + 10);
  const start = Math.max(6, Math.min((left + clientWidth - width - 8 - brush.widthOf(words, size)) / 2, clientWidth));
  brush.block(0, clientHeight - LEGEND_HEIGHT, clientWidth + 1, LEGEND_HEIGHT + 1, "paper");
  for (const shift of isRepeat ? [2, 0] : [0]) brush.box(start + width / 2 + shift, y - shift, width, 18, 3, BOXES.fitted);
  brush.text(mark, start + width / 2, y, size, "unknown");
  brush.text(words, start + width + 8, y, size, "muted", { align: "left", room: clientWidth - start - width - 12 });
}
