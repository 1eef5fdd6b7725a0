// The two menus, which keep the rarer controls out of sight.

import { byId } from "player/dom.js";

/** Only a `live` page can set up a run or draw a block. */
export function connectMenus(live) {
  for (const menu of document.querySelectorAll(".menu")) {
    menu.addEventListener("click", ({ target }) => {
      if (target.closest("button, a") && !target.closest(".row")) menu.hidePopover();
    });
  }

  // The header keeps those of its buttons that are of use here, and that it has room for.
  const [narrow, small] = [matchMedia("(max-width: 1060px)"), matchMedia("(max-width: 700px)")];
  const place = () => {
    const stays = { fail: live && !narrow.matches, "toggle-setup": live && !small.matches, "show-help": !small.matches };
    for (const [id, staying] of Object.entries(stays)) byId(staying ? "show-more" : "new").before(byId(id));
  };
  for (const width of [narrow, small]) width.addEventListener("change", place);
  place();
}

/** Whether a control is there to be used, in sight or in a closed menu. */
export function isOffered(control) {
  const menu = control.closest(".menu");
  if (!menu) return control.checkVisibility();
  return menu.parentElement.checkVisibility() && getComputedStyle(control).display !== "none";
}
