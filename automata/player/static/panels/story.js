// The words under the stage: the rule, the narration, the counts, and why a block failed.

import { byId, element, grouped, setText, symbolChip } from "player/dom.js";
import { numbered } from "player/stage/fit.js";
import { partsOf } from "player/stage/parts.js";

const MOST_BARS = 8;
const touch = matchMedia("(pointer: coarse)");

export function tellStory(player, live) {
  player.on("load", () => prepare(player.recording));
  player.on("change", () => {
    const { recording, step, withholding, verdict } = player;
    const failed = step === recording.failure?.step && !withholding && !verdict;
    byId("story").classList.toggle("failed", failed);
    byId("narration").classList.toggle("blameless", failed && player.focus?.node !== recording.failure.receiver);
    byId("explanation").hidden = !failed;
    showExplanation(failed ? recording.failure : null);
    byId("repair").hidden = withholding || !recording.failureBy(step)?.repair.length;
    byId("better").hidden = withholding || !recording.failureBy(step)?.better;
    byId("narration").ariaLive = player.playing ? "off" : "polite";
    showRule(recording, player.answers ? asked(player) : player.focus);
    byId("narration").replaceChildren(...unbroken(narration(player)));
    showRemark(player, failed, live);
    showCounts(player);
  });
}

function prepare({ code, face, fit, looks, failure, passes }) {
  byId("help-fit").hidden = byId("help-fit-title").hidden = !fit;
  setText("help-fit", fit?.help ?? "");
  for (const id of ["in-pass", "help-passes", "help-passes-title"]) byId(id).hidden = passes.count === 1;
  setText("better", failure?.better?.words ?? "");
  byId("help-decoder").hidden = byId("help-decoder-title").hidden = !face.help.decoder;
  byId("help-fixed").hidden = byId("help-fixed-title").hidden = !face.help.fixed;
  byId("repair").title = `${face.repair} (R)`;
  byId("help-symbols").replaceChildren(...face.key.flatMap(([symbol]) => [symbolChip(looks.get(symbol)), " "]));
  for (const [topic, words] of Object.entries({ feedback: "a decided bit", ...face.help })) setText(`help-${topic}`, words);
  setText("summary", code.summary);
  byId("device-counts").hidden = !code.devices;
  setText("all-devices", grouped(code.devices));
  setText("count", code.count);
  setText("saving", code.saving);
  byId("meter-built").style.width = `${(100 * code.devices) / (code.fullDevices || 1)}%`;
}

function showExplanation(failure) {
  const paragraph = ([title, body]) => element("p", {}, element("b", {}, `${title}. `), ...unbroken(body));
  byId("explanation").replaceChildren(...(failure ? [...shareBars(failure), ...failure.paragraphs.map(paragraph)] : []));
}

/** A bar for each channel's share, up if it is positive and down if it is negative. */
function shareBars({ shares, repair, sum }) {
  const column = ({ channel, text, part }) => {
    const bar = element("i", { className: part < 0 ? "down" : "up" });
    bar.style.height = `${50 * Math.abs(part)}%`;
    const name = element("small", { className: repair.includes(channel) ? "mends" : "" }, numbered(channel));
    return element("div", {}, element("b", {}, text), element("span", {}, bar), name);
  };
  if (!shares.length) return [];
  const bars = element("div", {}, ...shares.slice(0, MOST_BARS).map(column));
  const more = shares.length > MOST_BARS ? `The first ${MOST_BARS} of ${shares.length}. ` : "";
  return [element("figure", { id: "shares" }, bars, element("figcaption", {}, more + sum))];
}

/** The activation in question, with bare formulas, and for each output the answer given or a blank. */
function asked({ focus, answers }) {
  // A receiver that raises has no output, so every receiver is shown alike.
  const outputs = focus.node.kind === "receiver" ? [{ where: "replies", working: "" }] : focus.outputs;
  const blank = ({ where, working }, index) => ({
    where,
    working: working.split(" = ")[0],
    symbol: answers[index],
  });
  return { ...focus, outputs: outputs.map(blank) };
}

function showRule(recording, activation) {
  const { face, looks } = recording;
  const chip = (symbol) => symbolChip(looks.get(symbol));
  byId("rule").dataset.kind = activation?.node.kind ?? "";
  setText("rule-name", activation?.rule ?? "Symbols");
  const pair = (words, symbol) => element("span", {}, ...raised(words), chip(symbol));
  if (!activation) {
    byId("givens").replaceChildren();
    return byId("outputs").replaceChildren(
      ...face.key.flatMap(([symbol, words]) => [chip(symbol), element("span", {}, words)]),
    );
  }
  byId("givens").replaceChildren(
    ...activation.givens.map(([letter, symbol]) => pair(`${letter} = `, symbol)),
  );
  byId("outputs").replaceChildren(
    ...activation.outputs.flatMap(({ where, working, symbol }) => [
      element("small", {}, where),
      pair(working && `${recording.spelled(working)} = `, symbol),
    ]),
  );
}

/** The same words, with each power set above the line. */
const raised = (words) => words.split(/\^(.)/u).map((part, index) => (index % 2 ? element("sup", {}, part) : part));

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
  const parts = sentence.split(/(\S+(?: [=+−|] \S+)+)/);
  return parts.map((part, index) => (index % 2 ? element("span", { className: "equation" }, part) : part));
}

function showRemark(player, failed, live) {
  const { recording, step, withholding, verdict } = player;
  const parts = partsOf(recording);
  const say = (mood, ...words) =>
    Object.assign(byId("remark"), { className: mood, hidden: !words.length }).replaceChildren(...words);
  const spread = recording.failure?.spread ? [element("small", {}, recording.failure.spread)] : [];
  if (withholding || verdict) {
    say("");
  } else if (player.atEnd && !failed) {
    say(recording.failure ? "bad" : "good", recording.outcome, ...spread);
  } else if (step === 0 && parts.has("controls")) {
    const move = recording.address.pace ?? "step";
    const [moving, changing] = touch.matches
      ? [`Tap › for one ${move}, or Play.`, " Tap a channel or a sender to change it."]
      : [`Press → for one ${move}, or Space to play.`, " Click a channel, a sender or the tree to change it."];
    say("", moving, live && !parts.named ? changing : "");
  } else if (step > recording.failure?.step) {
    say("", ...spread);
  } else {
    say("");
  }
}

function showCounts({ recording, step, atEnd }) {
  const { tick = 0, devices = 0 } = recording.at(step) ?? {};
  setText("activations", grouped(step));
  setText("tick", grouped(tick));
  setText("pass", grouped(recording.passes.number));
  setText("devices", grouped(devices));
  byId("meter-used").style.width = `${(100 * devices) / (recording.code.devices || 1)}%`;
  byId("story").classList.toggle("ended", atEnd);
  byId("total").hidden = Boolean(recording.lesson) && !partsOf(recording).named && !atEnd; // it may come later
}
