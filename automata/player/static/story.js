// The words under the stage: the rule, the narration, the question, the counts, and why a block failed.

import { byId, element, grouped, setText, symbolChip } from "player/dom.js";

export function tellStory(player, live) {
  player.on("load", () => prepare(player.recording));
  player.on("change", () => {
    const { recording, step, answers } = player;
    const failed = step === recording.failure?.step && !answers && !player.verdict;
    byId("story").classList.toggle("failed", failed);
    byId("explanation").hidden = !failed;
    byId("repair").hidden = !recording.failureBy(step);
    byId("narration").ariaLive = player.playing ? "off" : "polite";
    showRule(player.focus, answers);
    byId("narration").replaceChildren(...unbroken(narration(player)));
    showRemark(player, failed, live);
    showCounts(player);
  });
}

function prepare({ code, failure }) {
  setText("summary", code.summary);
  setText("all-devices", grouped(code.devices));
  setText("count", code.count);
  setText("saving", code.saving);
  byId("meter-built").style.width = `${(100 * code.devices) / (code.fullDevices || 1)}%`;
  const paragraph = ([title, body]) => element("p", {}, element("b", {}, `${title}. `), ...unbroken(body));
  byId("explanation").replaceChildren(...(failure?.paragraphs.map(paragraph) ?? []));
}

/** While there is a question, each output shows the answer given, or a blank. */
function showRule(activation, answers) {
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
    ...activation.outputs.flatMap(({ where, working, symbol }, index) => [
      element("small", {}, where),
      pair(working && `${working}${answers ? ":" : " ="} `, answers ? (answers[index] ?? "\u00a0") : symbol),
    ]),
  );
}

function narration({ focus, answers }) {
  if (!focus) return "Nothing has been sent yet.";
  if (!answers) return `${focus.node.label} ${focus.deed}`;
  const { kind, label } = focus.node;
  return `What will ${label} ${kind === "receiver" ? "reply" : `send ${focus.outputs[answers.length].where}`}?`;
}

/** The same words, with no line break inside an equation. */
function unbroken(sentence) {
  const parts = sentence.split(/(\S+(?: [=+−] \S+)+)/);
  return parts.map((part, index) => (index % 2 ? element("span", { className: "equation" }, part) : part));
}

function showRemark(player, failed, live) {
  const { recording, step, answers, verdict, score } = player;
  const say = (mood, ...parts) =>
    Object.assign(byId("remark"), { className: mood, hidden: !parts.length }).replaceChildren(...parts);
  const tally = `${score.right} of ${score.asked} right so far.`;
  if (answers) {
    const choice = (symbol) =>
      element("button", { onclick: () => player.answer(symbol) }, symbolChip(symbol));
    say(
      "",
      element("span", { id: "choices" }, ...["0", "1", "?"].map(choice)),
      score.asked ? tally : "Click or type it.",
    );
  } else if (verdict) {
    say(
      verdict.right ? "good" : "bad",
      verdict.right ? "Right. " : `Not quite: you said ${verdict.given.join(" and ")}. `,
      tally,
    );
  } else if (player.atEnd && !failed) {
    say(recording.failure ? "bad" : "good", recording.outcome);
  } else if (step === 0) {
    say(
      "",
      "Press → for one step, or Space to play.",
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
