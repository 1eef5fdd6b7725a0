// Predict's panel: the choices, the verdict on an answer, and the score.

import { byId, element, symbolChip } from "player/dom.js";

export function connectPredict(player) {
  const words = element("p", { id: "verdict", ariaLive: "polite" });
  const buttons = element("span", { id: "choices" });
  const marks = element("span", { id: "marks", role: "img" });
  const panel = element("div", { id: "quiz", hidden: true }, words, element("p", {}, buttons, marks));
  byId("narration").after(panel);

  let shown = null;
  player.on("change", () => {
    const { quiz } = player;
    const state = quiz && contents(player);
    panel.hidden = !quiz;
    const now = quiz && JSON.stringify([state, quiz.marks, quiz.questions.length]);
    if (now === shown) return; // or a screen reader would say it again at every step
    shown = now;
    const focused = buttons.contains(document.activeElement);
    const { mood = "", lead = "", text = "", choices = [], action } = state ?? {};
    words.replaceChildren(element("b", { className: mood }, lead), lead && text && " ", text);
    buttons.replaceChildren(...choices.map((choice) => choiceButton(player, choice)));
    if (action) {
      const onclick = () => (action === AGAIN ? player.tryAgain() : player.forward());
      buttons.append(element("button", { className: "primary", onclick }, action));
    }
    if (focused) buttons.firstChild?.focus();
    showMarks(marks, quiz);
  });
}

const AGAIN = "Try again";

function contents({ quiz, answers, verdict, recording }) {
  const { questions, marks, next, score } = quiz;
  if (!questions.length) return { text: "Predict has no questions here: it asks nothing about this decoder." };
  if (answers) {
    const lead = `Question ${marks.length + 1} of ${questions.length}.`;
    const goesOn = quiz.keepGoing && recording.at(next.step).node.kind === "receiver";
    return { lead, text: next.note ?? (goesOn ? "This run is set to keep going." : ""), choices: next.choices };
  }
  const action = next ? `${marks.length ? "Next" : "First"} question` : "See the score";
  if (verdict?.right) return { mood: "good", lead: "Right.", action };
  if (verdict) {
    const lead = `Not quite: you said ${verdict.given.join(" and ")}.`;
    return { mood: "bad", lead, text: verdict.mistakes.join(" "), action };
  }
  if (next) {
    const left = questions.length - marks.length;
    return { text: `${left} question${left > 1 ? "s" : ""} to go. The run waits at each.`, action };
  }
  const missed = questions.filter((_, index) => !marks[index]).map(({ step }) => recording.at(step).rule);
  return {
    lead: `Your score: ${score} of ${questions.length}.`,
    text: missed.length ? `Look again at: ${[...new Set(missed)].join(", ")}.` : "Every one right.",
    action: AGAIN,
  };
}

function choiceButton(player, choice) {
  const onclick = () => player.answer(choice);
  return element("button", { onclick }, choice.length > 1 ? choice : symbolChip(player.recording.looks.get(choice)));
}

function showMarks(row, quiz) {
  const { questions = [], marks = [], score } = quiz ?? {};
  const signs = { true: ["good", "✓"], false: ["bad", "✗"], undefined: ["", "·"] };
  row.hidden = !questions.length;
  row.ariaLabel = `${score} of ${marks.length} right so far`;
  row.replaceChildren(
    ...questions.map((_, index) => {
      const [className, sign] = signs[marks[index]];
      return element("span", { className }, sign);
    }),
  );
}
