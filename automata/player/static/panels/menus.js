// The two menus, which keep the rarer controls out of sight.

import { byId } from "player/dom.js";

export function connectMenus() {
  for (const menu of document.querySelectorAll(".menu")) {
    menu.addEventListener("click", ({ target }) => {
      if (target.closest("button, a") && !target.closest(".row")) menu.hidePopover();
    });
  }

  // A small window has no room for these in the header.
  const spare = [byId("toggle-setup"), byId("show-help")];
  const small = matchMedia("(max-width: 700px)");
  const place = () => (small.matches ? byId("more").prepend(...spare) : byId("show-more").before(...spare));
  small.addEventListener("change", place);
  place();
}

/** Whether a control is there to be used, in sight or in a closed menu. */
export function isOffered(control) {
  const menu = control.closest(".menu");
  if (!menu) return control.checkVisibility();
  return menu.parentElement.checkVisibility() && getComputedStyle(control).display !== "none";
}
