// The table of contents, which is also the summary on which the course ends.

import { byId, element, onClick, setText } from "player/dom.js";

const counted = (number, noun) => `${number} ${noun}${number === 1 ? "" : "s"}`;
const state = (words, done) => element("span", { className: done ? "state done" : "state" }, done ? `✓ ${words}` : words);

function lessonState({ done, pages, hasSeen, left, tasks }) {
  const seen = pages.filter(hasSeen).length;
  if (done) return state("done", true);
  if (tasks.length && seen === pages.length) return state(`${counted(left.length, "task")} to do`);
  return state(seen ? `${seen} of ${pages.length} pages` : counted(pages.length, "page"));
}

function pageState(lesson, page) {
  if (lesson.tasks.includes(page)) return lesson.hasSolved(page) ? state("solved", true) : state("task to do");
  return lesson.hasSeen(page) ? state("seen") : "";
}

function tally({ totals: { lessons, done, pages, seen, tasks, solved }, score }) {
  const ofTasks = tasks ? ` You have solved ${solved} of ${counted(tasks, "task")}, a score of ${score}%.` : "";
  return `You have finished ${done} of ${counted(lessons, "lesson")} and seen ${seen} of ${counted(pages, "page")}.${ofTasks}`;
}

export class Contents {
  #dialog;

  /** `go` opens an address. `warning` stands before the store's note. */
  constructor(progress, go, warning) {
    Object.assign(this, { progress, go, warning });
    this.#dialog = element(
      "dialog",
      { id: "contents" },
      element(
        "div",
        { id: "contents-top" },
        element("h2", { id: "contents-title" }),
        element("button", { id: "contents-close" }, "Close"),
      ),
      element("p", { id: "contents-tally", role: "status" }),
      element("progress", { id: "contents-meter", ariaLabel: "Lessons finished" }),
      element("p", { id: "contents-next" }),
      element("ol", { id: "contents-lessons" }),
      element("p", { id: "contents-note" }),
      element("button", { id: "contents-forget", hidden: !progress.store.shared }),
    );
    this.#dialog.setAttribute("aria-labelledby", "contents-title");
    // The player's keys must not act on the page behind.
    this.#dialog.addEventListener("keydown", (event) => event.stopPropagation());
    document.body.append(this.#dialog);
    onClick("contents-close", () => this.#dialog.close());
    onClick("contents-forget", () => this.#forget());
  }

  show({ summary = false } = {}) {
    setText("contents-title", summary ? "Summary" : "Contents");
    this.#fill(summary);
    this.#dialog.showModal();
    if (summary) this.#dialog.scrollTop = 0;
    else this.#dialog.querySelector("[aria-current]")?.focus();
  }

  /** It takes a second press, since nothing brings the progress back. */
  #forget() {
    const button = byId("contents-forget");
    if (button.classList.toggle("asking")) return setText(button.id, "Press again to forget everything");
    this.progress.forget();
    this.#fill(false);
  }

  #fill(summary) {
    const { progress } = this;
    const { lessons, done } = progress.totals;
    setText("contents-tally", tally(progress));
    Object.assign(byId("contents-meter"), { max: lessons, value: done });
    byId("contents-next").replaceChildren(...(summary ? this.#whatIsLeft() : []));
    byId("contents-lessons").replaceChildren(...progress.lessons.map((lesson) => this.#lesson(lesson, summary)));
    setText("contents-note", `${this.warning} ${progress.store.note}`.trim());
    setText("contents-forget", "Forget my progress");
    byId("contents-forget").className = "";
  }

  #whatIsLeft() {
    const lesson = this.progress.lessons.find(({ done }) => !done);
    if (!lesson) return [element("strong", {}, "You have completed the course.")];
    const button = this.#link(lesson, lesson.left[0], `Finish “${lesson.title}”`);
    return [Object.assign(button, { className: "primary" })];
  }

  #lesson(lesson, summary) {
    const { place } = this.progress;
    const here = !summary && place?.lesson === lesson.name;
    const pages = lesson.pages.map((page) => {
      const link = this.#link(lesson, page, element("span", {}, lesson.headings[page - 1]), " ", pageState(lesson, page));
      if (here && place.page === page) link.ariaCurrent = "page";
      return element("li", {}, link);
    });
    const title = element("span", {}, `${this.progress.lessons.indexOf(lesson) + 1}. ${lesson.title}`);
    const top = element("summary", {}, title, " ", lessonState(lesson));
    return element("li", {}, element("details", { open: here }, top, element("ol", {}, ...pages)));
  }

  #link({ name }, page, ...words) {
    const link = element("button", {}, ...words);
    link.addEventListener("click", () => {
      this.#dialog.close();
      this.go({ lesson: name, page });
    });
    return link;
  }
}
