// Showing a student's file as pictures of its pages, with the answer in question ringed.

import { el } from "../parts/dom.js";
import { get } from "../parts/server.js";

const pane = document.querySelector("[data-pages]");

async function show(address) {
  pane.replaceChildren();
  pane.ariaBusy = "true";
  const { pages = [], more, box, error } = await get(address);
  const pictures = pages.map((src, index) => el("img", { src, alt: `Page ${index + 1} of the student's file` }));
  await Promise.all(pictures.map((picture) => picture.decode()));
  const figures = pictures.map((picture) => el("figure", {}, picture));
  const note = error ?? (more ? `${more} more pages are not shown.` : "");
  pane.replaceChildren(...figures, el("p", { class: "note" }, note));
  pane.ariaBusy = "false";
  if (box) ring(figures[box.page], box, new URL(address, location).searchParams.get("field"));
}

function ring(figure, box, wanted) {
  const mark = el("span", { class: "box" });
  for (const side of ["left", "top", "width", "height"]) mark.style[side] = `${100 * box[side]}%`;
  figure.append(mark);
  pane.scrollTop = figure.offsetTop + mark.offsetTop - pane.clientHeight * (wanted ? 0.4 : 0.15);
  mark.hidden = !wanted;
}

if (pane) show(pane.dataset.pages);
for (const other of document.querySelectorAll("[data-shows]")) {
  other.addEventListener("click", () => show(other.dataset.shows));
}
