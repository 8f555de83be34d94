// Showing a student's file as pictures of its pages, with the answer in question ringed.

import { el } from "../parts/dom.js";
import { get } from "../parts/server.js";

const pane = document.querySelector("[data-pages]");

async function show(address) {
  pane.replaceChildren();
  pane.ariaBusy = "true";
  const { pages, first, size, box, error } = await get(address);
  pane.ariaBusy = "false";
  if (error) return pane.append(el("p", { class: "note" }, error));
  const [width, height] = size;
  const figure = (src, index) => {
    const words = `Page ${index + 1} of ${pages.length}`;
    return el("figure", {}, el("img", { loading: "lazy", src, width, height, alt: "The student's page" }), el("figcaption", {}, words));
  };
  pane.append(...pages.map(figure));
  const shown = pane.children[first];
  const mark = box && ring(shown, box);
  pane.scrollTop = shown.offsetTop + (mark ? mark.offsetTop - 0.35 * pane.clientHeight : -16);
  if (mark) mark.hidden = !("ringed" in pane.dataset);
}

function ring(figure, [left, top, right, bottom]) {
  const mark = el("span", { class: "box" });
  const shares = { left, top, width: right - left, height: bottom - top };
  for (const [side, share] of Object.entries(shares)) mark.style[side] = `${100 * share}%`;
  return figure.appendChild(mark);
}

if (pane) show(pane.dataset.pages);
for (const other of document.querySelectorAll("[data-shows]")) {
  other.addEventListener("click", () => show(other.dataset.shows));
}
