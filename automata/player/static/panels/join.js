// What the page of a live class adds: its link as a QR code, and downloads that wait their turn.

import { byId, element, sentence, showProblem } from "player/dom.js";
import { ask } from "player/sources/asking.js";

export function joinClass({ link, picture }) {
  const dialog = element(
    "dialog",
    { id: "join", ariaLabel: "Join the class" },
    element("form", { method: "dialog" }, element("h2", {}, "Join the class"), element("button", {}, "Close")),
    element("img", { src: picture, alt: "The link as a QR code" }),
    element("p", { id: "join-link" }, link),
    element("p", {}, `Anyone who has this link can join.${link.startsWith("https:") ? "" : " It is plain HTTP."}`),
  );
  dialog.addEventListener("keydown", (event) => event.stopPropagation());
  document.body.append(dialog);
  byId("theme").before(element("button", { id: "invite", onclick: () => dialog.showModal() }, "Invite"));
  if (new URLSearchParams(location.search).has("invite")) dialog.showModal();

  for (const id of ["save-page", "save-trace"]) {
    byId(id).addEventListener("click", (event) => {
      event.preventDefault();
      save(new URL(byId(id).href)).catch((error) => showProblem(sentence(error.message)));
    });
  }
}

async function save(url) {
  const href = URL.createObjectURL(await (await ask(url)).blob());
  element("a", { href, download: url.pathname.split("/").pop() }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
