// Sending forms without leaving the page, so that a refusal loses nothing that was typed.

import { el } from "./dom.js";
import { clearErrors, showError } from "./errors.js";
import { follow } from "./jobs.js";
import { post } from "./server.js";

const edited = new Set();

export const markEdited = (form) => edited.add(form);
export const anyEdited = () => edited.size > 0;

// The markup is from the app's own templates, which escape all text.
function showOutcome(place, html) {
  place.innerHTML = html;
  const question = place.querySelector("dialog");
  question?.addEventListener("close", () => question.remove());
  question?.showModal();
  place.querySelector("[autofocus]")?.focus();
}

// Acts on a reply. An error with no place of its own in `form` goes into `beside`.
export async function act(first, form, beside) {
  const reply = first.job ? await follow(first.job) : first;
  clearErrors(form);
  if (reply.error) {
    const control = showError(reply.error, form, beside);
    if (control) form.querySelector("dialog")?.close();
    control?.focus();
    form.querySelector(".error").scrollIntoView({ block: "nearest" });
    return reply;
  }
  if (reply.stamp && form.elements?.stamp) form.elements.stamp.value = reply.stamp;
  if (reply.download) el("a", { href: reply.download, download: true }).click();
  if (reply.html) showOutcome(form.querySelector("[data-outcome]"), reply.html);
  if (reply.go) {
    edited.clear();
    location.assign(reply.go);
  }
  return reply;
}

// A form is sent once at a time. A press made meanwhile waits, as when leaving a box saves it.
const sending = new WeakMap();

export function send(form, submitter) {
  if (submitter?.dataset.confirm && !confirm(submitter.dataset.confirm)) return;
  const last = sending.get(form);
  if (submitter && last?.submitter === submitter && form.ariaBusy === "true") return;
  // After a reply that leads to another page, nothing more is sent.
  const next = (reply) => (reply?.go ? reply : sendNow(form, submitter));
  sending.set(form, { submitter, reply: last ? last.reply.then(next) : next() });
}

async function sendNow(form, submitter) {
  form.ariaBusy = "true";
  const address = submitter?.getAttribute("formaction") ?? form.getAttribute("action");
  const beside = submitter?.closest(".actions") ?? form.querySelector(".actions.foot, .actions.sticky") ?? form;
  const first = await post(address, new FormData(form, submitter));
  // What was shown for another file no longer holds.
  if (!submitter && first.error) form.querySelector(".drop ~ [data-outcome]")?.replaceChildren();
  const reply = await act(first, form, beside);
  form.ariaBusy = String(Boolean(reply.go));
  return reply;
}
