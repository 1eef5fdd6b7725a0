// The words and questions of a lesson, and in a live page or a course file, the way into the course and through it.

import { byId, element, onClick, setText } from "player/dom.js";
import { written } from "player/panels/prose.js";
import { without } from "player/sources/address.js";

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
  const nav = element(
    "nav",
    { className: "live", ariaLabel: "Pages of the lesson" },
    button("lesson-back", "Back", { title: "The page before (Page Up)" }),
    button("lesson-next", "Next", { title: "The next page (Page Down)", className: "primary" }),
    button("lesson-leave", "Leave"),
  );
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
  const top = element("div", { id: "lesson-top" }, element("h2", { id: "lesson-title" }), nav);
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

/** On the opening screen, until the student takes it up or puts it away. */
function invite(player, start) {
  const invitation = element(
    "aside",
    { id: "invitation", ariaLabel: "The course" },
    element("p", {}, "New to polar codes?", element("span", {}, " Half an hour shows why they work.")),
    button("course-start", "Start the course", { className: "primary" }),
    button("course-later", "Not now"),
  );
  byId("lesson").before(invitation);
  onClick("course-start", start);
  onClick("course-later", () => invitation.remove());
  player.on("load", () => player.recording.lesson && invitation.remove());
}

/** `lessons` are pairs of a name and a title, in the order in which they are taught. */
export function connectLessons(player, live, lessons) {
  const menu = byId("lessons");
  const following = () =>
    lessons[lessons.findIndex(([name]) => name === player.recording.lesson.name) + 1]?.[0];
  const turn = (by) => {
    const { name, page, pages } = player.recording.lesson;
    live.open(page + by > pages ? { lesson: following() } : { lesson: name, page: page + by });
  };

  if (!location.hash) invite(player, () => live.open({ lesson: lessons[0][0] }));
  menu.append(...lessons.map(([name, title], index) => new Option(`${index + 1}. ${title}`, name)));
  menu.addEventListener("change", () => {
    if (menu.value) live.open({ lesson: menu.value });
    menu.value = "";
    menu.blur();
  });
  onClick("lesson-back", () => turn(-1));
  onClick("lesson-next", () => turn(1));
  onClick("lesson-restore", () => {
    turn(0);
    byId("lesson-page").focus();
  });
  onClick("lesson-leave", () => live.open(without(live.fields, "lesson", "page")));
  player.on("load", () => {
    const { lesson } = player.recording;
    if (!lesson) return;
    const last = lesson.page === lesson.pages;
    byId("lesson-back").disabled = lesson.page === 1;
    byId("lesson-next").disabled = last && !following();
    setText("lesson-next", last ? "Next lesson" : "Next");
  });
}
