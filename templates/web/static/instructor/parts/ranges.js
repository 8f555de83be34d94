// The forms for the values that differ from student to student: the lines of [random].

import { el } from "./dom.js";
import { isTable, put, textField, valuesOf } from "./fields.js";

function rangeFields(name, written, change) {
  const range = { ...written };
  const end = (key, label) => {
    const set = (value, control) => change({ ...put(range, key, value) }, control);
    const field = textField(label, range[key], set, { placeholder: key === "step" ? "1" : null });
    field.querySelector("input").ariaLabel = `${name} ${label}`;
    return field;
  };
  return el("div", { class: "range" }, end("from", "from"), end("to", "to"), end("step", "in steps of"));
}

function listField(name, written, change) {
  const read = (typed) => {
    const values = valuesOf(typed) ?? [];
    return values.length === 1 && !Array.isArray(written) ? values[0] : values;
  };
  const label = Array.isArray(written) ? "one of" : "equals";
  const field = textField(label, written, change, { read });
  field.querySelector("input").ariaLabel = `${name} ${label}`;
  return field;
}

function controls(name, written, change) {
  if (isTable(written)) return rangeFields(name, written, change);
  if ([written].flat().some((item) => typeof item === "object")) {
    return el("small", {}, `One of ${written.length} sets of values, which the file lists.`);
  }
  return listField(name, written, change);
}

// `notes` say what each name stands for. `extra(name)` may give a button to go beside it.
export function rangeForms(lines, notes, change, extra = () => null) {
  return Object.entries(lines).map(([name, written]) => {
    const note = [notes[name], written.unit?.replace("^2", "²")].filter(Boolean).join(", in ");
    return el(
      "div",
      { class: "value", "data-place": `Range ${name}:` },
      el("div", { class: "spread" }, el("p", {}, el("var", {}, name), note && el("small", {}, note)), extra(name)),
      controls(name, written, (line, control) => change(name, line, control)),
    );
  });
}
