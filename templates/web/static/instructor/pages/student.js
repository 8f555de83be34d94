// Pressing an answer's points opens the form that changes them.

import { byId } from "../parts/dom.js";

for (const points of document.querySelectorAll("[data-changes]")) {
  points.addEventListener("click", () => {
    byId("mark").open = true;
    byId("field").value = points.dataset.changes;
    byId("score").focus();
  });
}
