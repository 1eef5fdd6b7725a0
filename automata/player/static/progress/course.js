// In a live page or a course file, the way into the course and through it.

import { byId, element, onClick, setText } from "player/dom.js";
import { BrowserStore } from "player/progress/browser.js";
import { Contents } from "player/progress/contents.js";
import { Progress } from "player/progress/progress.js";
import { lmsStore } from "player/progress/scorm.js";
import { without } from "player/sources/address.js";

const NO_LMS = "No course site answers, so nothing is reported to your teacher.";

const button = (id, words, more = {}) => element("button", { id, ...more }, words);

/** It is at the foot of the window, so that its buttons stay where they are whatever a page shows. */
function buildBar() {
  const bar = element(
    "nav",
    { id: "course-bar", ariaLabel: "Pages of the lesson", hidden: true },
    button("lesson-leave", "Leave", { title: "Put the lesson away, and keep this run" }),
    button("lesson-contents", "Contents", { ariaHasPopup: "dialog" }),
    element("div", { id: "course-pages", ariaHidden: "true" }),
    button("lesson-back", "Back", { title: "The page before (Page Up)" }),
    button("lesson-next", "Next", { className: "primary" }),
  );
  byId("lesson").after(bar);
}

/** A dash for each page of the lesson. */
function showPages(lesson, current) {
  const dashes = lesson.pages.map((page) => {
    const seen = lesson.tasks.includes(page) ? lesson.hasSolved(page) : lesson.hasSeen(page);
    return element("span", { className: `${seen ? "seen" : ""} ${page === current ? "current" : ""}` });
  });
  byId("course-pages").replaceChildren(...dashes);
}

/** On the opening screen, until the student takes it up or puts it away. */
function invite(player, source, progress) {
  const { place, lessons } = progress;
  const words = place
    ? ["Welcome back.", ` You were at “${progress.lesson(place.lesson).title}”, page ${place.page}.`]
    : ["New to polar codes?", " A short course shows why they work."];
  const invitation = element(
    "aside",
    { id: "invitation", ariaLabel: "The course" },
    element("p", {}, words[0], element("span", {}, words[1])),
    button("course-start", place ? "Continue the course" : "Start the course", { className: "primary" }),
    button("course-later", "Not now"),
  );
  byId("lesson").before(invitation);
  onClick("course-start", () => source.open(place ?? { lesson: lessons[0].name }));
  onClick("course-later", () => invitation.remove());
  player.on("load", () => player.recording.lesson && invitation.remove());
}

function connectMenu(source, progress) {
  const menu = byId("lessons");
  const options = progress.lessons.map(({ name }) => new Option("", name));
  const label = () =>
    progress.lessons.forEach(({ title, done }, index) => {
      options[index].text = `${index + 1}. ${title}${done ? " ✓" : ""}`;
    });
  label();
  progress.onChange(label);
  menu.append(...options);
  menu.addEventListener("change", () => {
    if (menu.value) source.open({ lesson: menu.value });
    menu.value = "";
    menu.blur();
  });
}

/** Starts `source`, at the page where the student stopped unless the address names another. */
export function connectCourse(player, source, { lessons: outline, course }) {
  const lms = course?.scorm ? lmsStore() : null;
  const progress = new Progress(outline, lms ?? new BrowserStore(outline));
  const contents = new Contents(progress, (fields) => source.open(fields), course?.scorm && !lms ? NO_LMS : "");
  const { lessons, place } = progress;

  /** The address of the page so many after the open one, or null past either end of the course. */
  const beside = (by) => {
    const { name, page, pages } = player.recording.lesson;
    if (page + by >= 1 && page + by <= pages) return { lesson: name, page: page + by };
    const other = lessons[lessons.indexOf(progress.lesson(name)) + by];
    return other ? { lesson: other.name, page: by > 0 ? 1 : other.pages.length } : null;
  };

  buildBar();
  connectMenu(source, progress);
  if (!location.hash && lessons.length) invite(player, source, progress);
  onClick("lesson-contents", () => contents.show());
  onClick("lesson-back", () => source.open(beside(-1)));
  onClick("lesson-next", () => (beside(1) ? source.open(beside(1)) : contents.show({ summary: true })));
  onClick("lesson-restore", () => {
    source.open(beside(0));
    byId("lesson-page").focus();
  });
  onClick("lesson-leave", () => source.open(without(source.fields, "lesson", "page")));

  const showPlace = () => {
    const { lesson } = player.recording;
    if (lesson) showPages(progress.lesson(lesson.name), lesson.page);
  };
  progress.onChange(showPlace);
  player.on("task", ({ lesson, page, solved }) => solved && progress.solve(lesson, page));
  player.on("load", () => {
    const { lesson } = player.recording;
    byId("course-bar").hidden = !lesson;
    if (!lesson) return;
    const next = beside(1) ? (lesson.page === lesson.pages ? "Next lesson" : "Next") : "Summary";
    setText("lesson-next", next);
    byId("lesson-next").title = `${next} (Page Down)`;
    byId("lesson-back").disabled = !beside(-1);
    progress.visit(lesson.name, lesson.page);
    showPlace();
  });

  // A server may have been started on one lesson, and then only a place in that lesson is taken up.
  source.start((opening) => (place && (course || opening.lesson?.name === place.lesson) ? place : null));
}
