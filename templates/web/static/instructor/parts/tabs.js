// A row of tabs, worked by mouse or by the arrow keys. Gives a function that opens one by its id.

import { byId } from "./dom.js";

export function tabs(list, opened) {
  const all = [...list.querySelectorAll("[role=tab]")];

  function open(tab) {
    for (const other of all) {
      other.ariaSelected = String(other === tab);
      other.tabIndex = other === tab ? 0 : -1;
      byId(other.getAttribute("aria-controls")).hidden = other !== tab;
    }
    opened(tab.getAttribute("aria-controls"));
  }

  for (const [index, tab] of all.entries()) {
    tab.addEventListener("click", () => open(tab));
    tab.addEventListener("keydown", ({ key }) => {
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      if (!step) return;
      const next = all.at((index + step) % all.length);
      next.focus();
      open(next);
    });
  }
  return (id) => open(all.find((tab) => tab.getAttribute("aria-controls") === id));
}
