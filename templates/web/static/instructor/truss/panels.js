// The tabs beside the drawing, apart from Values: questions, answers, ranges and the file's text.

import { askForms } from "../parts/asks.js";
import { button, byId, el } from "../parts/dom.js";
import { clearErrors, showError } from "../parts/errors.js";
import { put } from "../parts/fields.js";
import { rangeForms } from "../parts/ranges.js";
import { follower, post } from "../parts/server.js";
import { canStop, stopVarying } from "./vary.js";

export function questionsTab(editor) {
  const names = () => {
    const { joints, members, loads } = editor.shape;
    const symbols = [editor.tables.symbols ?? []].flat();
    return { joints: Object.keys(joints), members: Object.keys(members), loaded: Object.keys(loads), symbols };
  };
  const change = (asks, control) =>
    editor.history.edit((tables) => put(tables, "ask", asks.length ? asks : undefined), control ?? document.createElement("i"));
  return [askForms(editor.tables.ask, editor.kinds, names, change)];
}

export function answersTab({ results }) {
  const row = ([label, value]) => el("tr", {}, el("th", { scope: "row" }, label), el("td", { class: "number" }, value));
  const table = ([caption, rows]) => el("table", {}, el("caption", {}, caption), el("tbody", {}, rows.map(row)));
  return results.tables?.map(table) ?? [el("p", { class: "note" }, "The answers appear here once the truss stands.")];
}

export function rangesTab(editor) {
  const lines = editor.tables.random ?? {};
  const change = (name, line, control) => editor.history.edit((tables) => (tables.random[name] = line), control);
  const stop = (name) =>
    canStop(lines[name]) &&
    button("Stop varying", () => editor.history.edit((tables) => stopVarying(tables, name)), {
      class: "quiet", "aria-label": `Stop varying ${name}`,
    });
  if (Object.keys(lines).length) return rangeForms(lines, editor.notes, change, stop);
  return [el("p", { class: "note" }, "Every student would get this same truss. Under Values, press Vary beside a load, a length or an area.")];
}

// Gives a function that checks the ranges again, once the typing has paused.
export function healthReport(editor) {
  const report = byId("health");
  const show = (reply) => {
    // This markup is from the app's own templates, which escape all text.
    if (reply.html) report.innerHTML = reply.html;
    else report.replaceChildren(el("p", { class: "note" }, reply.error));
  };
  const check = follower(editor.urls.check_health, () => ({ tables: editor.tables }), show, report);
  let timer;
  return () => {
    clearTimeout(timer);
    report.hidden = !editor.tables.random;
    report.ariaBusy = "true";
    if (editor.tables.random) timer = setTimeout(check, 500);
  };
}

// The file as text. While it cannot be read, `fault` says why, and the typing is left alone.
export class TextTab {
  fault = null;

  constructor(editor) {
    const box = byId("file-text");
    const taken = (reply) => {
      this.fault = reply.error;
      if (reply.error) return showError(reply.error, byId("text"), box.parentElement);
      clearErrors(byId("text"));
      editor.history.replace({ tables: reply.tables, text: box.value }, box);
    };
    const read = follower(editor.urls.read, () => ({ text: box.value }), taken, box);
    box.addEventListener("input", () => (this.reading = read()));
    Object.assign(this, { editor, box, read });
  }

  async show() {
    if (this.fault) return;
    this.box.readOnly = true;
    const reply = await post(this.editor.urls.write, this.editor.history.now);
    this.box.value = reply.text ?? this.box.value;
    this.box.readOnly = false;
  }
}
