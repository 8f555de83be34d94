// What every answer page does: it lights up what a box is about, and keeps drafts in the browser.
"use strict";

const boxesIn = (part) => [...part.querySelectorAll(".entry input")];

// Returns whether drafts can be kept, which a private window or an LMS's frame may forbid.
function prepareSheet(sheet) {
  for (const answers of sheet.querySelectorAll(".answers")) {
    const figure = answers.parentElement.querySelector(".truss svg");
    const figures = [figure, smallCopy(figure, answers)];
    answers.addEventListener("focusin", (event) => lightUp(figures, event.target.dataset));
    answers.addEventListener("focusout", () => lightUp(figures, {}));
    answers.addEventListener("input", () => keepDraft(answers));
    answers.addEventListener("keydown", (event) => moveOnWithEnter(event, answers));
    restoreDraft(answers);
  }
  // A table or an equation that is wider than a phone must scroll by keyboard too.
  for (const wide of sheet.querySelectorAll(".scroll, .maths")) {
    if (wide.scrollWidth > wide.clientWidth) wide.tabIndex = 0;
  }
  return store("trial", {}) && store("trial", null);
}

// On a narrow screen the figure has scrolled away, so a copy stays above the boxes.
function smallCopy(figure, answers) {
  const holder = document.createElement("div");
  holder.className = "small-truss";
  holder.setAttribute("aria-hidden", "true");
  answers.querySelector(".all-boxes").prepend(holder);
  return holder.appendChild(figure.cloneNode(true));
}

function lightUp(figures, about) {
  for (const figure of figures) {
    figure.querySelectorAll(".lit").forEach((old) => old.remove());
    for (const what of ["members", "joints"].filter((what) => about[what])) {
      const path = document.createElementNS(figure.namespaceURI, "path");
      path.setAttribute("class", `lit ${what}`);
      path.setAttribute("d", about[what]);
      figure.append(path);
    }
  }
}

// Enter would send the form, and spend an attempt on a problem that is half typed.
function moveOnWithEnter(event, answers) {
  if (event.key !== "Enter" || event.isComposing || !event.target.matches(".entry input")) return;
  event.preventDefault();
  const stops = [...answers.querySelectorAll(".entry input, button")];
  stops[stops.indexOf(event.target) + 1]?.focus();
}

// Each draft notes the answer that it was typed over, so it never hides one checked since elsewhere.
function keepDraft(answers) {
  const changed = boxesIn(answers).filter((box) => box.value !== box.defaultValue);
  const draft = Object.fromEntries(changed.map((box) => [box.name, [box.defaultValue, box.value]]));
  store(answers.dataset.draft, changed.length ? draft : null);
}

function restoreDraft(answers) {
  const draft = stored(answers.dataset.draft);
  for (const box of boxesIn(answers)) {
    const [over, typed] = draft[box.name] ?? [];
    if (over === box.defaultValue && !box.readOnly) box.value = typed;
  }
}

function store(name, value) {
  try {
    if (value) localStorage.setItem(`truss-autograder ${name}`, JSON.stringify(value));
    else localStorage.removeItem(`truss-autograder ${name}`);
    return true;
  } catch {
    return false;
  }
}

function stored(name) {
  try {
    return JSON.parse(localStorage.getItem(`truss-autograder ${name}`)) ?? {};
  } catch {
    return {};
  }
}
