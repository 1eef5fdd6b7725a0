// A recorded run, as scene.py sends it. Every symbol here was sent in SimPy; the page only looks them up.

import { PANELS } from "player/registry.js";
import { Passes } from "player/run/passes.js";

export class Recording {
  constructor(scene) {
    const { address, code, layout, sentBits, systematic, outcome, lesson, textbook } = scene;
    Object.assign(this, { address, code, layout, sentBits, systematic, outcome, lesson, textbook });
    this.face = scene.face;
    this.harmed = new Set(scene.erased);
    /** Of a code of any length. A channel's `number` is then the mother's, and its `copies` are the sent bits. */
    this.fit = scene.fit ?? null;
    this.harmedCopies = new Set(this.fit?.harmed ?? scene.erased);
    this.looks = new Map(
      scene.looks.map(([symbol, text, colour, width, solid, lost, hollow]) => [
        symbol,
        { symbol, text, colour, width, solid, lost, hollow },
      ]),
    );
    this.phases = scene.phases.map(([step, text]) => ({ step, text }));

    const byPath = new Map();
    this.vertices = scene.vertices.map(([path, label, role, top, rows, z, zText, subcode, title]) => {
      const parent = path ? byPath.get(path.slice(0, -1)) : null;
      byPath.set(path, { path, label, title, role, top, rows, z, zText, subcode, parent, nodes: [] });
      return byPath.get(path);
    });
    this.vertexAt = (path) => byPath.get(path) ?? null;

    this.nodes = scene.nodes.map(([label, kind, vertex, number, role, bit, mark, x, y]) => {
      const [width, height] = layout.sizes[kind];
      const node = {
        label,
        kind,
        vertex: this.vertices[vertex],
        number,
        role,
        bit,
        mark,
        x,
        y,
        width,
        height,
      };
      if (kind === "channel") node.copies = this.fit?.copies[number] ?? [number];
      node.history = [];
      node.decisions = [];
      node.inputs = [];
      node.outputs = [];
      node.vertex.nodes.push(node);
      return node;
    });
    for (const [index, step, symbol, lost] of scene.decisions)
      this.nodes[index].decisions.push({ step, look: this.looks.get(symbol), lost });
    this.channels = this.nodes.filter((node) => node.kind === "channel"); // from the top
    this.numbered = new Map(this.channels.map((channel) => [channel.number, channel]));

    this.decoder = scene.decoder;
    this.follower = PANELS.find(({ kind }) => kind === scene.decoder?.kind)?.follow?.(this, scene.decoder);

    const passage = (row) =>
      row && { look: this.looks.get(row[0]), sent: row[1], taken: row[2] ?? Infinity, wrong: row[3], news: row[4] };
    this.tracks = scene.tracks.map(([source, target, points, forward, back]) => ({
      source: this.nodes[source],
      target: this.nodes[target],
      points,
      top: Math.min(points[1], points.at(-1)),
      bottom: Math.max(points[1], points.at(-1)),
      forward: passage(forward),
      back: passage(back),
    }));

    for (const track of this.tracks) {
      track.source.outputs.push(track);
      track.target.inputs.push(track);
    }

    let devices = 0;
    this.activations = scene.steps.map(([index, tick, situation], before) => {
      const node = this.nodes[index];
      if (node.kind in layout.glyphs && !node.history.length) devices += 1;
      node.history.push({ step: before + 1, tick, node, devices, ...scene.situations[situation] });
      return node.history.at(-1);
    });

    this.passes = new Passes(this, scene.passes, passage);

    this.failure = scene.failure && {
      ...scene.failure,
      receiver: this.nodes[scene.failure.receiver],
      chain: scene.failure.chain.map((index) => this.tracks[index]),
      cause: scene.failure.cause.map((number) => this.numbered.get(number)),
      shares: scene.failure.shares.map(([number, text, part]) => ({ channel: this.numbered.get(number), text, part })),
      repair: scene.failure.repair.map((number) => this.numbered.get(number)),
    };
  }

  get length() {
    return this.activations.length;
  }

  /** The activation that leads to this step. Step 0 has none. */
  at(step) {
    return this.activations[step - 1] ?? null;
  }

  /** Words in which each symbol of several values, such as @7, is the value that is shown. */
  spelled(words) {
    return words.replace(/@\d+/g, (name) => this.looks.get(name).symbol.replace(/^[+−±].*/, "($$&)"));
  }

  /** What an automaton holds at a step, as pairs of a letter and a symbol. */
  kept(node, step) {
    return node.history.findLast((activation) => activation.step <= step)?.kept ?? [];
  }

  /** The letter and the symbol that a decoder has put by for its next pass, if it has by this step. */
  remembered(node, step) {
    return node.history.findLast((activation) => activation.step <= step && activation.remembers)?.remembers;
  }

  /** The look of the bit that a utilized sender sends, or that its receiver has by this step. */
  bitOf(node, step) {
    if (node.kind === "sender") return this.looks.get(this.sentBits[node.bit]);
    return node.decisions.findLast((decision) => decision.step <= step)?.look ?? null;
  }

  hasLost(node, step) {
    return node.decisions.findLast((decision) => decision.step <= step)?.lost ?? false;
  }

  /** Whether it is a channel that erases or misleads. */
  harms(node) {
    return node.kind === "channel" && this.harmed.has(node.number);
  }

  failureBy(step) {
    return this.failure && this.failure.step <= step ? this.failure : null;
  }

  /** The step that ends the next tick. */
  tickAfter(step) {
    const tick = this.at(step + 1)?.tick;
    return tick ? this.activations.findLast((activation) => activation.tick === tick).step : step;
  }

  /** The step that ends the tick before. */
  tickBefore(step) {
    const tick = this.at(step)?.tick;
    return Math.max(
      0,
      this.activations.findIndex((activation) => activation.tick === tick),
    );
  }

  phaseIndex(step) {
    return this.phases.findLastIndex((phase) => phase.step <= step);
  }
}
