// Controls for the values in a file. Each calls `change` with the new value, or with undefined
// when it is emptied.

import { el } from "./dom.js";

// A plain number is saved as a number. Anything else, such as 2*w or 200 GPa, is saved as text.
export function valueOf(typed) {
  const text = typed.trim().replace("−", "-");
  if (!text) return undefined;
  return /^[-+]?(\d{1,15}\.?\d{0,15}|\.\d{1,15})(e[-+]?\d{1,2})?$/i.test(text) ? Number(text) : text;
}

// Splits at commas, but not at those inside brackets, as in "round(w, 0.5), 3".
const parts = (typed) => typed.split(/,(?![^(]*\))/).filter((part) => part.trim());
export const valuesOf = (typed) => (typed.trim() ? parts(typed).map(valueOf) : undefined);
const namesOf = (typed) => (typed.trim() ? typed.split(/[\s,]+/).filter(Boolean) : undefined);
export const wordsOf = (typed) => typed.trim() || undefined;
const shown = (value) => (Array.isArray(value) ? value.join(", ") : (value ?? ""));

export const isTable = (value) => value !== null && typeof value === "object" && !Array.isArray(value);

// Sets a key of a table, or takes it out if the value is undefined.
export function put(table, key, value) {
  if (value === undefined) delete table[key];
  else table[key] = value;
  return table;
}

// `place` is how an error names this value. `after` goes beside the control.
function field(label, control, { hint, place, after } = {}) {
  control.id = `field-${crypto.randomUUID()}`;
  if (hint) control.setAttribute("aria-describedby", `${control.id}-hint`);
  return el(
    "div",
    { class: "field", "data-place": place },
    el("label", { for: control.id }, label),
    el("div", { class: "control" }, control, after),
    hint && el("small", { id: `${control.id}-hint` }, hint),
  );
}

export function textField(label, value, change, options = {}) {
  const { read = valueOf, rows, placeholder, suggestions } = options;
  const control = el(rows ? "textarea" : "input", { rows, placeholder, autocomplete: "off" });
  control.spellcheck = read === wordsOf;
  control.value = shown(value);
  control.addEventListener("input", () => change(read(control.value), control));
  const whole = field(label, control, options);
  if (suggestions?.length) {
    const id = `${control.id}-list`;
    whole.append(el("datalist", { id }, suggestions.map((value) => el("option", { value }))));
    control.setAttribute("list", id);
  }
  return whole;
}

// `choices` are [value, words] pairs. A value that the file has and they lack is offered too.
export function selectField(label, value, choices, change, options = {}) {
  const all = choices.some(([own]) => own === (value ?? "")) ? choices : [...choices, [value ?? "", value]];
  const control = el("select", {}, all.map(([own, words]) => el("option", { value: own }, words)));
  control.value = value ?? "";
  control.addEventListener("change", () => change(control.value || undefined));
  return field(label, control, options);
}

export function checkField(label, checked, change) {
  const onchange = () => change(control.checked || undefined);
  const control = el("input", { type: "checkbox", checked: Boolean(checked), onchange });
  return el("label", { class: "check" }, control, label);
}

export const titled = (name) => name[0].toUpperCase() + name.slice(1).replaceAll(/[-_]/g, " ");

// A key's meaning, without the brackets and quotes that only a file needs.
export const hintOf = (schema) => schema.description?.replaceAll(/\[(?=["\d])|(?<=["\d])\]|"/g, "");

// The control for one key of a file, chosen by the key's JSON Schema.
export function schemaField(name, schema, value, change, options = {}) {
  const label = options.label ?? titled(name);
  const own = { hint: hintOf(schema), place: `${name}:`, ...options };
  if (schema.type === "boolean") return checkField(schema.description ?? label, value, change);
  if (schema.enum) {
    const choices = [["", "The usual"], ...schema.enum.map((choice) => [choice, choice])];
    return selectField(label, value, choices, change, own);
  }
  if (schema.properties) return tableFields(label, schema, value, change, own);
  const either = schema.anyOf ?? [];
  const suggestions = options.suggestions ?? either.flatMap((one) => one.enum ?? []);
  return textField(label, value, change, { ...own, suggestions, read: readerOf(schema) });
}

function readerOf(schema) {
  const isName = (one) => Array.isArray(one?.type) && one.type.includes("integer");
  if (schema.type === "array") return isName(schema.items) || schema.items?.enum ? namesOf : valuesOf;
  if (schema.anyOf) return (typed) => (parts(typed).length > 1 ? valuesOf(typed) : valueOf(typed));
  return schema.type === "string" || isName(schema) ? (typed) => wordsOf(typed) : valueOf;
}

function tableFields(label, schema, value, change, { hint, place }) {
  const table = { ...value };
  const inner = Object.entries(schema.properties).map(([name, own]) =>
    schemaField(name, own, table[name], (entered, control) => {
      put(table, name, entered);
      change(Object.keys(table).length ? { ...table } : undefined, control);
    }, { hint: null }),
  );
  const note = hint && el("small", {}, hint);
  return el("fieldset", { "data-place": place }, el("legend", {}, label), note, el("div", { class: "pairs" }, inner));
}
