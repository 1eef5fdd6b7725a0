// The words and questions of a lesson.

import { byId, element, setText } from "player/dom.js";
import { written } from "player/panels/prose.js";

const button = (id, words, more = {}) => element("button", { id, ...more }, words);

function question([words, answers]) {
  const choices = answers.map(([answer, right, reason]) => {
    const said = element("p", { className: "reason", role: "status" });
    const choice = element("button", {}, ...answer.map(written));
    choice.addEventListener("click", () => {
      choice.className = right ? "right" : "wrong";
      said.replaceChildren(element("strong", {}, right ? "Right. " : "No. "), ...reason.map(written));
      said.scrollIntoView({ block: "nearest" });
    });
    return element("div", {}, choice, said);
  });
  return element("fieldset", {}, element("legend", {}, ...words.map(written)), ...choices);
}

/** How what is on the stage differs from what the page tells of, if it does. */
function difference({ lesson, address }) {
  if (lesson.changed) return "You have changed the run; these words tell of the page's own.";
  const views = [address.view ?? "circuit", lesson.view];
  const ofTheRun = views.every((view) => ["circuit", "decoder"].includes(view));
  if (views[0] !== views[1] && !ofTheRun) return `These words tell of the ${lesson.view} view.`;
  const moved = Object.entries(lesson.sliders).some(([key, value]) => Number(address[key]) !== Number(value));
  return moved ? "You have moved a slider; these figures are for where it stood." : "";
}

function build() {
  const stale = element(
    "div",
    { id: "lesson-stale", hidden: true },
    element("p", { id: "lesson-difference", role: "status" }),
    button("lesson-restore", "Restore", { className: "live" }),
  );
  const page = element(
    "div",
    { id: "lesson-page", tabIndex: 0, role: "group", ariaLabel: "The page of the lesson" },
    element("h3", { id: "lesson-heading" }),
    element("div", { id: "lesson-text", ariaLive: "polite" }),
    element("div", { id: "lesson-questions" }),
  );
  const top = element("div", { id: "lesson-top" }, element("h2", { id: "lesson-title" }));
  byId("lesson").replaceChildren(element("div", { id: "lesson-body" }, top, page, stale));
}

export function showLessons(player) {
  let shown = null; // a click on the stage loads the same page again, which keeps its answers
  build();
  player.on("load", () => {
    const { lesson } = player.recording;
    const place = lesson && `${lesson.name} ${lesson.page}`;
    byId("lesson").hidden = !lesson;
    if (lesson && place !== shown) {
      setText("lesson-title", `${lesson.title}, ${lesson.page}/${lesson.pages}`);
      setText("lesson-heading", lesson.heading);
      byId("lesson-text").replaceChildren(...lesson.body.flatMap((part) => [" ", written(part)]).slice(1));
      byId("lesson-questions").replaceChildren(...lesson.questions.map(question));
      byId("lesson-page").scrollTop = 0;
    }
    shown = place;
  });
  player.on("change", () => {
    const said = player.recording.lesson ? difference(player.recording) : "";
    byId("lesson-stale").hidden = !said;
    setText("lesson-difference", said);
  });
}
