// Showing an error beside its cause. A message starts with its place, as in "Joint C: ...", and
// a part of the page claims that place with data-place="Joint C:".

import { el } from "./dom.js";

export function clearErrors(within) {
  for (const shown of within.querySelectorAll(".error")) shown.remove();
  for (const control of within.querySelectorAll("[aria-invalid]")) {
    control.removeAttribute("aria-invalid");
    control.removeAttribute("aria-errormessage");
  }
}

// Places nest, as "Member AB:" and then "E:" do. Gives the innermost, and the rest of the message.
function causeOf(message, within) {
  const claims = [...within.querySelectorAll("[data-place]")];
  const cause = claims.find((part) => ` ${message}`.includes(` ${part.dataset.place} `));
  if (!cause) return null;
  const rest = message.slice(message.indexOf(cause.dataset.place) + cause.dataset.place.length);
  return causeOf(rest.trim(), cause) ?? { cause, rest: rest.trim() };
}

// A name such as list.csv keeps its letter case.
const sentence = (text) => text.replace(/^\p{Ll}(?=[\p{Ll}']*[ ,])/u, (first) => first.toUpperCase());

// Gives the control at fault, if there is one. With no place for it, it goes into `otherwise`.
export function showError(message, within, otherwise) {
  clearErrors(within);
  const { cause, rest } = causeOf(message, within) ?? { cause: otherwise, rest: message };
  const id = `error-${crypto.randomUUID()}`;
  cause?.append(el("p", { class: "error", role: "alert", id }, sentence(rest)));
  for (let fold = cause; (fold = fold?.parentElement?.closest("details")); ) fold.open = true;
  const control = cause?.matches(".field") ? cause.querySelector("input, select, textarea") : null;
  control?.setAttribute("aria-invalid", "true");
  control?.setAttribute("aria-errormessage", id);
  return control;
}
