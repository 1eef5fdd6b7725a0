// The charts of polarization. Each says in words what it draws, from the figures of polarization.py.
//
// For authors: `walks` is plain Z from 0 to 1, and shows the thresholds only if the page also names `depth` or highlights `walks`.
// `rate` quotes {rate}, {bound} and {epsilon}; it is lowest at some small n, and climbs from there, not at every step.
// `depth` quotes {tau} and {saving}, which does not grow at every step either. `digits` counts binary digits, −log₂Z:
// from Z = 0.5 they are 1, 2, 4, 8, 16, 32, and the threshold has 1.2·n, so 24 at n = 20.

import { clamp, grouped } from "player/dom.js";

export const short = (number) => String(Number(number.toFixed(3)));
const percent = (share) => `${Number((100 * share).toFixed(share > 0.995 || share < 0.1 ? 1 : 0))}%`;
const raised = (power) => [...String(power)].map((digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]).join("");

function tiny(number) {
  if (number >= 0.001) return String(Number(number.toPrecision(2)));
  const [digits, power] = number.toExponential(0).split("e-");
  return `${digits}·10⁻${raised(power)}`;
}

const leaves = {
  part: "leaves",
  tab: "Leaves",
  title: "The channels polarize",
  words({ levels }, n) {
    const { good, bad, mean } = levels[n];
    if (n === 0) return `One channel, which erases ${percent(mean)} of its bits. Raise n to split it.`;
    return (
      `Of ${grouped(2 ** n)} leaves, ${percent(good)} are nearly perfect (Z < 0.01) and ${percent(bad)} ` +
      `nearly useless (Z > 0.99). Their mean Z is still ${short(mean)}.`
    );
  },
  alternative: ({ capacity }) =>
    `Every leaf's Z, sorted. As n grows they form a step from 0 to 1, at a share of ${short(capacity)}.`,
  draw(plotOf, { levels, capacity }, n) {
    const plot = plotOf({ x: [0, 1], y: [0, 1], margin: 3.4 });
    const heights = levels[n].leaves.map((thousandths) => thousandths / 1000);
    const { length } = heights;
    const stairs = heights.flatMap((z, at) => [at, at + 1].map((edge) => [edge / length, z]));
    // Where a column stands for many leaves, they rise through its middle.
    const slope = heights.map((z, at) => [(at + 0.5) / length, z]);
    const outline = 2 ** n > length ? [stairs[0], ...slope, stairs.at(-1)] : stairs;
    plot.box("delivered", [0, 1], [0, 1]);
    plot.path("lost", [[0, 0], ...outline, [1, 0]]);
    if (length <= 64) for (let at = 1; at < length; at++) plot.upright("gap", at / length);
    plot.yAxis([0, 0.5, 1], (z) => (z === 0.5 ? z : `Z = ${z}`));
    plot.xAxis("share of the leaves, from the best to the worst", [0, 0.25, 0.5, 0.75, 1]);
    plot.path("line red", outline);
    plot.upright("guide blue", capacity);
    plot.level("guide", levels[n].mean);
    // The mean is named on the wider side of the step, and the capacity at the end far from the mean.
    const [wide, down] = capacity >= 0.5 ? [0, 1] : [1, -1];
    plot.label("name", `mean Z = ${short(levels[n].mean)}`, wide, levels[n].mean, down * 0.5, -down * 0.8);
    plot.label("name blue", `1 − Z = ${short(capacity)}`, capacity, 1 - wide, -down * 0.5, down);
  },
};

const depthTicks = (deepest) =>
  [...Array(deepest + 1).keys()].filter((depth) => depth % (deepest > 10 ? 5 : deepest > 5 ? 2 : 1) === 0);

const fromOdds = (odds) => 1 / (1 + 2 ** -odds);
const settled = (z) => z < 0.01 || z > 0.99;

/** The walks as they are before any rule stops them. */
export const freeWalks = {
  title: "Walks settle next to 0 or 1",
  words({ walks }, n) {
    if (n === 0) return "With n = 0 nothing is split. Raise n to start the walks.";
    const ended = walks.filter((walk) => settled(fromOdds(walk[n]))).length;
    return `A coin picks ♭ or ♯ at each split. By depth ${n}, ${ended} of these ${walks.length} walks are within 0.01 of 0 or 1.`;
  },
  alternative: ({ walks, erasure }, n) => `${walks.length} walks of Z, from ${short(erasure)} through ${n} splits.`,
  draw(plotOf, { walks }, n) {
    const deepest = Math.max(n, 1);
    const plot = plotOf({ x: [0, deepest], y: [0, 1], margin: 3.4 });
    plot.yAxis([0, 0.5, 1], (z) => (z === 0.5 ? z : `Z = ${z}`));
    plot.xAxis("depth: the number of splits", depthTicks(deepest));
    const drawn = walks.map((walk) => {
      const points = [...walk.slice(0, n + 1).map(fromOdds).entries()];
      const z = points[n][1];
      return { points, colour: !settled(z) ? "grey" : z < 0.5 ? "blue" : "red" };
    });
    for (const { points, colour } of drawn) plot.path(`walk ${colour}`, points);
    for (const { points, colour } of drawn) plot.dot(colour, ...points[n], 0.26);
  },
};

const walks = {
  part: "walks",
  tab: "Walks",
  title: "A walk stops once it is polarized",
  words({ levels }, n) {
    if (n === 0) return "With n = 0 nothing is split: the channel is used as it is.";
    return (
      "A coin picks ♭ or ♯ at each split. The walk stops, at depth τ, " +
      `when Z is within ε·2⁻ⁿ ≈ ${tiny(levels[n].threshold)} of 0 or 1, or at depth ${n}.`
    );
  },
  alternative({ levels }, n) {
    const { stops, roles } = levels[n];
    return (
      `${stops.length} walks of Z between two thresholds. ${stops.filter((stop) => stop < n).length} stop ` +
      `before depth ${n}, and ${[...roles].filter((role) => role === "U").length} end on a utilized leaf.`
    );
  },
  draw(plotOf, { levels, walks }, n) {
    const { threshold, stops, roles } = levels[n];
    // The scale is log₂(Z / (1 − Z)). At n = 0 the threshold is 1, and every Z is under it.
    const edge = n ? Math.log2(1 / threshold - 1) : 0;
    const [reach, deepest] = [Math.max(1.4 * edge, 3), Math.max(n, 1)];
    const plot = plotOf({ x: [0, deepest], y: [-reach, reach], margin: 5.4 });
    plot.box("delivered", [0, deepest], [-reach, n ? -edge : reach]);
    if (n) plot.box("frozen", [0, deepest], [edge, reach]);
    const apart = n && plot.y(0) - plot.y(edge) > plot.em;
    const named = new Map([[0, "Z = 0.5"]]);
    if (apart) named.set(-edge, tiny(threshold)).set(edge, `1−${tiny(threshold)}`);
    plot.yAxis([...named.keys()], (tick) => named.get(tick));
    plot.xAxis("depth (Z's scale is stretched near 0 and 1)", depthTicks(deepest));
    if (n) plot.level("guide", edge);
    if (n) plot.level("guide blue", -edge);
    // A last step can overshoot by far, and is drawn only to the middle of its band.
    const farthest = Math.max((edge + reach) / 2, 0.85 * reach);
    const drawn = walks.map((walk, at) => ({
      points: walk.slice(0, stops[at] + 1).map((odds, depth) => [depth, clamp(odds, -farthest, farthest)]),
      colour: roles[at] === "U" ? "blue" : "grey",
    }));
    for (const { points, colour } of drawn) plot.path(`walk ${colour}`, points);
    for (const { points, colour } of drawn) plot.dot(colour, ...points.at(-1), 0.26);
    if (n) plot.label("name grey", "frozen", 0, reach, 0.5, 0.8);
    plot.label("name blue", "utilized", 0, -reach, 0.5, -0.8);
  },
};

/** One figure against n: faint all the way, and strong as far as the slider has come. */
function curve(plot, colour, figures, n, from = 0) {
  const points = [...figures.entries()];
  plot.path(`line ahead ${colour}`, points.slice(from));
  plot.path(`line ${colour}`, points.slice(from, n + 1));
  plot.dot(colour, ...points[n]);
}

const DEPTHS = [0, 5, 10, 15, 20];

/** Words under a rising curve: to the right of its dot, or where there is no room, to the left and lower. */
function nameUnder(plot, kind, words, n, figures) {
  const fits = plot.right - plot.x(n) > 6.5 * plot.em;
  const start = figures.findLastIndex((_, at) => plot.x(n) - plot.x(at) > 6 * plot.em);
  if (fits) plot.label(kind, words, n, figures[n], 0.5, 1);
  else plot.label(kind, words, n, Math.min(figures[n], figures[start] ?? Infinity), -0.1, 0.9);
}

const rate = {
  part: "rate",
  tab: "Rate",
  title: "The rate climbs toward capacity",
  words({ levels, trough }, n) {
    const { rate, bound, epsilon } = levels[n].text;
    const risk = `A block fails with probability at most ${bound} (the union bound)`;
    if (n < trough) return `The rate is ${rate}, but so short a code has a loose target, ε = ${epsilon}. ${risk}.`;
    return `The rate is ${rate}. ${risk}, within the target ε = ${epsilon}.`;
  },
  alternative: ({ levels, capacity }) =>
    `The rate against n: ${short(levels[10].rate)} at n = 10 and ${short(levels[20].rate)} at n = 20, ` +
    `where the capacity is ${short(capacity)}.`,
  draw(plotOf, { levels, capacity, trough }, n) {
    const plot = plotOf({ x: [0, 20], y: [0, 1] });
    const rates = levels.map((level) => level.rate);
    plot.box("frozen", [0, 20], [capacity, 1]);
    plot.yAxis([0, 0.5, 1]);
    plot.xAxis("n", DEPTHS);
    plot.level("guide blue", capacity);
    // Short codes owe their rate to a loose ε, so they stand apart from the climb.
    for (let at = 0; at < trough; at++) plot.dot("grey", at, rates[at], 0.2);
    curve(plot, "blue", rates, n, trough);
    const room = (from, to, ems) => plot.y(from) - plot.y(to) > ems * plot.em;
    if (room(capacity, 1, 3)) plot.label("grey", "no reliable code is up here", 20, 1, -0.5, 0.9);
    if (trough && rates[0] === 1 && room(capacity, 1, 4)) plot.label("grey", "dots: short codes, with a loose ε", 20, 1, -0.5, 2.1);
    const [named, own] = [`capacity 1 − Z = ${short(capacity)}`, `rate ${levels[n].text.rate}`];
    const above = room(capacity, 1, 1.4);
    plot.label("name blue", named, 20, above ? capacity : 0, -0.5, -0.8);
    // Too near the floor, the rate is named over the capacity's name.
    if (room(0, rates[n], 2)) nameUnder(plot, "name", own, n, rates);
    else plot.label("name", own, n, Math.max(rates[n], capacity), n > 8 ? -0.6 : 0.6, -2);
  },
};

const cost = {
  part: "depth",
  tab: "E[τ]",
  title: "E[τ] falls behind log₂N",
  words({ levels }, n) {
    const { text, depth } = levels[n];
    if (depth === 0) return "The rule splits nothing here, so N = 1 and there are no devices.";
    return `The pruned tree takes N·E[τ] devices, and the full tree N·log₂N. At n = ${n} that saves ${text.saving}.`;
  },
  alternative: ({ levels }) =>
    `The mean depth of a walk against n: ${levels[10].tau.toFixed(1)} where log₂N is ${levels[10].depth}, ` +
    `and ${levels[20].tau.toFixed(1)} where it is ${levels[20].depth}.`,
  draw(plotOf, { levels }, n) {
    const plot = plotOf({ x: [0, 20], y: [0, 20] });
    const [depths, taus] = ["depth", "tau"].map((key) => levels.map((level) => level[key]));
    const sofar = (figures) => [...figures.entries()].slice(0, n + 1);
    plot.yAxis([0, 10, 20]);
    plot.xAxis("n", DEPTHS);
    plot.path("saved", [...sofar(depths), ...sofar(taus).reverse()]);
    curve(plot, "grey", depths, n);
    curve(plot, "green", taus, n);
    const [full, pruned] = [`log₂N = ${depths[n]}`, `E[τ] = ${levels[n].text.tau}`];
    if (n > 8) {
      plot.label("name grey", full, n, depths[n], n > 17 ? -3.2 : -0.8, n > 17 ? 0.1 : -0.6);
      nameUnder(plot, "name green", pruned, n, taus);
    } else {
      plot.label("name grey", full, n, depths[n], 0.6, -2.3);
      plot.label("name green", pruned, n, taus[n], 0.9, n > 4 ? 0.5 : -0.9);
    }
  },
};

const digits = {
  part: "digits",
  tab: "Digits",
  title: "Each good step doubles the digits",
  words({ levels, erasure, digits }, n) {
    if (!digits.length) return `Z is ${erasure} already, so there is nothing to split.`;
    const { thresholdDigits, goodSteps } = levels[n];
    const [step, distance] = erasure > 0.5 ? ["♭", "1 − Z"] : ["♯", "Z"];
    const reach = ["no step is needed", "1 good step reaches it"][goodSteps] ?? `${goodSteps} good steps reach it`;
    return (
      `A ${step} step squares ${distance}. The threshold has only 1.2·n = ${thresholdDigits} binary digits, so ${reach}. ` +
      "Doubling n adds one step."
    );
  },
  alternative: ({ levels, digits }, n) =>
    `The binary digits after each good step: ${digits.join(", ")}. The threshold has ${levels[n].thresholdDigits}.`,
  draw(plotOf, { levels, erasure, digits }, n) {
    const { thresholdDigits, goodSteps } = levels[n];
    const [last, top] = [Math.max(digits.length - 1, 0), 1.15 * Math.max(...digits, levels.at(-1).thresholdDigits)];
    const plot = plotOf({ x: [-0.6, last + 0.6], y: [0, top], margin: 1.2 });
    plot.xAxis(`good steps (bars: binary digits, −log₂${erasure > 0.5 ? "(1 − Z)" : "Z"})`, [...digits.keys()]);
    digits.forEach((height, step) => {
      const kind = step < goodSteps ? "short" : step === goodSteps ? "reached" : "frozen";
      plot.box(kind, [step - 0.35, step + 0.35], [0, height]);
    });
    plot.level("guide red", thresholdDigits);
    digits.forEach((height, step) => plot.label(step > goodSteps ? "name grey" : "name", String(height), step, height, 0, -0.7));
    // Low down, the threshold's name would cover the first bars' figures.
    const clear = plot.y(digits[Math.floor(last / 2)] ?? 0) - plot.y(thresholdDigits) > plot.em;
    plot.label("name red", `threshold: ${thresholdDigits} digits`, -0.6, clear ? thresholdDigits : top, 0.2, clear ? -0.8 : 0.8);
  },
};

export const PICTURES = [leaves, walks, rate, cost, digits];
