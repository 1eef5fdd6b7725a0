// The words of a guided lesson, and in a live page, the way from one of its pages to the next.

import { without } from "player/address.js";
import { byId, onClick, setText } from "player/dom.js";

export function showLessons(player) {
  player.on("load", () => {
    const { lesson } = player.recording;
    byId("lesson").hidden = !lesson;
    if (!lesson) return;
    setText("lesson-title", `${lesson.title}, ${lesson.page}/${lesson.pages}`);
    setText("lesson-text", lesson.text);
  });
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

  menu.append(...lessons.map(([name, title]) => new Option(title, name)));
  menu.addEventListener("change", () => {
    if (menu.value) live.open({ lesson: menu.value });
    menu.value = "";
    menu.blur();
  });
  onClick("lesson-back", () => turn(-1));
  onClick("lesson-next", () => turn(1));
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
