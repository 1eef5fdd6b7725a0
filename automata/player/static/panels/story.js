// The words under the stage: the rule, the narration, the counts, and why a block failed.

import { byId, element, grouped, setText, symbolChip } from "player/dom.js";

export function tellStory(player, live) {
  player.on("load", () => prepare(player.recording));
  player.on("change", () => {
    const { recording, step, withholding, verdict } = player;
    const failed = step === recording.failure?.step && !withholding && !verdict;
    byId("story").classList.toggle("failed", failed);
    byId("explanation").hidden = !failed;
    showExplanation(failed ? recording.failure : null);
    byId("repair").hidden = withholding || !recording.failureBy(step);
    byId("narration").ariaLive = player.playing ? "off" : "polite";
    showRule(player.answers ? asked(player) : player.focus);
    byId("narration").replaceChildren(...unbroken(narration(player)));
    showRemark(player, failed, live);
    showCounts(player);
  });
}

function prepare({ code }) {
  setText("summary", code.summary);
  setText("all-devices", grouped(code.devices));
  setText("count", code.count);
  setText("saving", code.saving);
  byId("meter-built").style.width = `${(100 * code.devices) / (code.fullDevices || 1)}%`;
}

function showExplanation(failure) {
  const paragraph = ([title, body]) => element("p", {}, element("b", {}, `${title}. `), ...unbroken(body));
  byId("explanation").replaceChildren(...(failure?.paragraphs.map(paragraph) ?? []));
}

/** The activation in question, with bare formulas, and for each output the answer given or a blank. */
function asked({ focus, answers }) {
  // A receiver that raises has no output, so every receiver is shown alike.
  const outputs = focus.node.kind === "receiver" ? [{ where: "replies", working: "" }] : focus.outputs;
  const blank = ({ where, working }, index) => ({
    where,
    working: working.split(" = ")[0],
    symbol: answers[index] ?? "\u00a0",
  });
  return { ...focus, outputs: outputs.map(blank) };
}

function showRule(activation) {
  byId("rule").dataset.kind = activation?.node.kind ?? "";
  setText("rule-name", activation?.rule ?? "Symbols");
  const pair = (words, symbol) => element("span", {}, words, symbolChip(symbol));
  if (!activation) {
    const key = [
      ["0", "a zero, on a thin wire"],
      ["1", "a one, on a thick wire"],
      ["?", "erased, on a dashed wire"],
    ];
    byId("givens").replaceChildren();
    return byId("outputs").replaceChildren(
      ...key.flatMap(([symbol, words]) => [symbolChip(symbol), element("span", {}, words)]),
    );
  }
  byId("givens").replaceChildren(
    ...activation.givens.map(([letter, symbol]) => pair(`${letter} = `, symbol)),
  );
  byId("outputs").replaceChildren(
    ...activation.outputs.flatMap(({ where, working, symbol }) => [
      element("small", {}, where),
      pair(working && `${working} = `, symbol),
    ]),
  );
}

function narration({ focus, answers, beat }) {
  if (!focus) return "Nothing has been sent yet.";
  if (beat && beat.first < beat.last) return beat.text;
  const { kind, label, role } = focus.node;
  if (!answers) return `${label} ${focus.deed}`;
  if (kind === "receiver") return `${label} is ${role}, and gets ${focus.givens[0][1]}. What will it do?`;
  const givens = focus.givens.map((pair) => pair.join(" = ")).join(", ");
  return `With ${givens}, what will ${label} send ${focus.outputs[answers.length].where}?`;
}

/** The same words, with no line break inside an equation. */
function unbroken(sentence) {
  const parts = sentence.split(/(\S+(?: [=+−] \S+)+)/);
  return parts.map((part, index) => (index % 2 ? element("span", { className: "equation" }, part) : part));
}

function showRemark(player, failed, live) {
  const { recording, step, withholding, verdict } = player;
  const say = (mood, ...parts) =>
    Object.assign(byId("remark"), { className: mood, hidden: !parts.length }).replaceChildren(...parts);
  if (withholding || verdict) {
    say("");
  } else if (player.atEnd && !failed) {
    say(recording.failure ? "bad" : "good", recording.outcome);
  } else if (step === 0) {
    say(
      "",
      `Press → for one ${recording.address.pace === "phase" ? "phase" : "step"}, or Space to play.`,
      live ? " Click a channel, a sender or the tree to change it." : "",
    );
  } else {
    say("");
  }
}

function showCounts({ recording, step, atEnd }) {
  const { tick = 0, devices = 0 } = recording.at(step) ?? {};
  setText("activations", grouped(step));
  setText("tick", grouped(tick));
  setText("devices", grouped(devices));
  byId("meter-used").style.width = `${(100 * devices) / (recording.code.devices || 1)}%`;
  byId("total").hidden = !atEnd;
}
