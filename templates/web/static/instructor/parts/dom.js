// Building elements. Children that are strings become text, so nothing typed is ever markup.

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value === true) element.setAttribute(name, "");
    else if (value !== false && value != null) element.setAttribute(name, value);
  }
  element.append(...present(children));
  return element;
}

const present = (children) => children.flat().filter((child) => child || child === 0);

// el("button", { type: "button", onclick: save }, "Save")
export const el = (tag, attributes = {}, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const button = (text, onclick, attributes = {}) =>
  el("button", { type: "button", onclick, ...attributes }, text);

export const byId = (id) => document.getElementById(id);

// What the server put in a data-given attribute.
export const given = (element) => JSON.parse(element.dataset.given);

// Replaces the contents, and leaves the keyboard on the control that had it.
export function refill(parent, ...children) {
  const controls = () => [...parent.querySelectorAll("input, select, textarea, button, summary")];
  const position = controls().indexOf(document.activeElement);
  parent.replaceChildren(...present(children));
  if (position >= 0) (controls()[position] ?? controls().at(-1))?.focus();
}

// Asks before the page is left while `unsaved()` is true.
export function warnBeforeLeaving(unsaved) {
  addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());
}
