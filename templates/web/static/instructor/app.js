// What every page does: sends its forms, takes dropped files, and filters its lists.

import { byId, warnBeforeLeaving } from "./parts/dom.js";
import { act, anyEdited, markEdited, send } from "./parts/forms.js";

document.addEventListener("submit", (event) => {
  if (event.target.getAttribute("method") !== "post") return;
  event.preventDefault();
  send(event.target, event.submitter);
});

document.addEventListener("input", ({ target }) => {
  if (target.form?.matches("[data-warn]")) markEdited(target.form);
});
warnBeforeLeaving(anyEdited);

let picked;
document.addEventListener("change", ({ target }) => {
  if (!target.matches("[data-send]")) return;
  // What was picked from the last file may not be in this one.
  if (picked && picked.box.value === picked.value) picked.box.value = "";
  send(target.form);
});

document.addEventListener("click", ({ target }) => {
  // Emptied, so that choosing the same file again, once it is mended, counts as a change.
  if (target.matches(".drop input")) target.value = "";
  if (target.matches("[data-fills]")) {
    picked = { box: byId(target.dataset.fills), value: target.value };
    picked.box.value = picked.value;
  }
  if (target.matches("[data-close]")) target.closest("dialog").close();
});

// A file may be dropped anywhere on a page that has a place for one.
const drop = document.querySelector(".drop input");
document.addEventListener("dragover", (event) => {
  if (!event.dataTransfer.types.includes("Files")) return;
  event.preventDefault();
  drop?.closest(".drop").classList.add("over");
});
document.addEventListener("dragleave", () => drop?.closest(".drop").classList.remove("over"));
document.addEventListener("drop", (event) => {
  if (!event.dataTransfer.files.length) return;
  event.preventDefault();
  if (!drop) return;
  drop.closest(".drop").classList.remove("over");
  drop.closest("details")?.setAttribute("open", "");
  drop.files = event.dataTransfer.files;
  drop.dispatchEvent(new Event("change", { bubbles: true }));
});

// An item stays if it has every word searched for, and each chosen filter among its data-tags.
function filter() {
  const words = byId("search").value.toLowerCase().split(/\s+/);
  const tags = [...byId("filters").querySelectorAll("select")].map((one) => one.value).filter(Boolean);
  const items = [...document.querySelectorAll("[data-tags]")];
  for (const item of items) {
    const [own, text] = [item.dataset.tags.split("|"), `${item.textContent} ${item.dataset.tags}`.toLowerCase()];
    item.hidden = !(words.every((word) => text.includes(word)) && tags.every((tag) => own.includes(tag)));
  }
  const shown = items.filter((item) => !item.hidden).length;
  byId("shown").textContent = shown < items.length ? `${shown} of ${items.length}` : "";
  byId("rest")?.remove();
}
byId("filters")?.addEventListener("input", filter);
// A long list starts with only its first rows on show, which keeps the page quick.
byId("rest")?.addEventListener("click", filter);

// A button with data-counts says how many boxes of that name are ticked.
for (const button of document.querySelectorAll("[data-counts]")) {
  const words = button.textContent;
  button.form.addEventListener("change", () => {
    const count = new FormData(button.form).getAll(button.dataset.counts).length;
    button.textContent = count ? words.replace(" ", ` ${count} `) : words;
  });
}

// One key presses the button that names it in data-key, unless something is being typed.
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape" && event.target.matches("input")) event.target.blur();
  if (event.ctrlKey || event.metaKey || event.altKey || event.repeat) return;
  if (event.target.matches("input:not([type=checkbox]), textarea, select") || document.querySelector("dialog[open]")) return;
  const keyed = [...document.querySelectorAll("[data-key]")];
  const control = keyed.find((one) => one.dataset.key === event.key.toLowerCase());
  if (!control) return;
  event.preventDefault();
  if (control.matches("input[type=text]")) control.focus();
  else control.click();
});

// A page that the Back button restores would show old marks, and forms that are still shut.
addEventListener("pageshow", (event) => event.persisted && location.reload());

if (byId("job").dataset.running) {
  act({ job: byId("job").dataset.running }, byId("notices"), byId("notices"));
}
