// Wires as flat lists of x and y, which run from left to right.

/** The part of a wire between two values of x. */
export function between(points, left, right) {
  const part = [];
  for (let index = 0; index + 2 < points.length; index += 2) {
    const [x0, y0, x1, y1] = points.slice(index, index + 4);
    if (x1 < left || x0 > right || x0 === x1) continue;
    const at = (x) => [x, y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)];
    if (!part.length) part.push(...at(Math.max(x0, left)));
    part.push(...at(Math.min(x1, right)));
  }
  return part;
}

/** The part of a wire between two values of y. A wire only rises or only falls, so that is one piece. */
export function withinRows(points, top, bottom) {
  let [left, right] = [points[0], points.at(-2)];
  for (let index = 0; index + 2 < points.length; index += 2) {
    const [x0, y0, x1, y1] = points.slice(index, index + 4);
    for (const edge of [top, bottom]) {
      if ((y0 - edge) * (y1 - edge) >= 0) continue;
      const x = x0 + ((x1 - x0) * (edge - y0)) / (y1 - y0);
      if ((edge === top) === y0 < y1) left = x;
      else right = x;
    }
  }
  return between(points, left, right);
}

export const heightAt = (points, x) => between(points, x, x)[1];
