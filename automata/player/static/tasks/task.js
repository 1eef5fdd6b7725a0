// A lesson's task on the stage: what is asked, the picture to answer on, and the verdict.

import { byId, element } from "player/dom.js";
import { shaping } from "player/tasks/shaping.js";
import { choosing, filling } from "player/tasks/widgets.js";

const LEFT_TO_THE_PAGE = ["PageUp", "PageDown", "Escape"];

function build({ shared, instances }, solved) {
  let [turn, widget] = [0, null];
  const prompt = element("p", { id: "task-prompt", ariaLive: "polite" });
  const room = element("div", { id: "task-room", role: "group", ariaLabel: "The picture to answer on" });
  const verdict = element("p", { id: "task-verdict", role: "status" });
  const check = element("button", { id: "task-check", className: "primary" }, "Check");
  const fresh = element("button", { id: "task-fresh", type: "button", hidden: instances.length < 2 }, "Try another");
  const bar = element("div", { id: "task-bar" }, verdict, check, fresh);
  const form = element("form", { autocomplete: "off" }, prompt, room, bar);

  /** A hint stays to be read while the student acts on it, but it no longer judges what is there. */
  function changed() {
    if (verdict.className === "right") verdict.replaceChildren();
    verdict.className = "";
    verdict.querySelector("strong")?.replaceChildren("Hint: ");
    widget.picture.point(null);
  }

  function deal() {
    const instance = { ...shared, ...instances[turn++ % instances.length] };
    widget = (instance.blanks ? filling : instance.nodes ? shaping : choosing)(instance, changed);
    form.querySelector("#task-counts")?.remove();
    if (widget.counts) room.after(widget.counts);
    prompt.textContent = instance.prompt;
    for (const [name, value] of Object.entries(widget.picture.size)) room.style.setProperty(`--${name}`, value);
    room.replaceChildren(widget.picture.node);
    verdict.replaceChildren();
    verdict.className = "";
  }

  form.onsubmit = (event) => {
    event.preventDefault();
    const { right, words, at } = widget.judge();
    verdict.className = right ? "right" : "wrong";
    verdict.replaceChildren(element("strong", {}, right ? "Right. " : "Not yet. "), words);
    verdict.scrollIntoView({ block: "nearest" });
    widget.picture.point(at);
    if (right) solved();
  };
  // The player's own keys would take the digits and the signs.
  form.onkeydown = (event) => LEFT_TO_THE_PAGE.includes(event.key) || event.stopPropagation();
  fresh.onclick = deal;
  deal();
  return form;
}

export function connectTasks(player) {
  const forms = new Map(); // by page, so that a student who turns back to read finds the work as it was
  player.on("load", () => {
    const { name, page, task } = player.recording.lesson ?? {};
    const place = `${name} ${page}`;
    if (task && !forms.has(place))
      forms.set(place, build(task, () => player.emit("task", { lesson: name, page, solved: true })));
    if (!task) byId("task").replaceChildren();
    else if (!forms.get(place).isConnected) byId("task").replaceChildren(forms.get(place));
  });
}
