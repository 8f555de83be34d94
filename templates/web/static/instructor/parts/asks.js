// The forms for what a student must find. The kinds, and the keys of each, come from the server.

import { button, el, refill } from "./dom.js";
import { put, schemaField, selectField } from "./fields.js";

// `names()` gives the truss's joints and members, to suggest.
export function askForms(written, kinds, names, change) {
  const asks = structuredClone([written ?? []].flat());
  const whole = el("div", { class: "stack" });
  let next = kinds.find((kind) => kind.find === "deflection") ?? kinds[0];

  function changed(control) {
    change(structuredClone(asks), control);
  }

  function keyField(ask, name, schema) {
    const suggestions = { joint: names().joints, member: names().members }[name];
    const set = (value, control) => {
      put(ask, name, value);
      changed(control);
    };
    const label = name === "id" ? "Name of the answer" : undefined;
    const placeholder = name === "members" ? "All" : undefined;
    return schemaField(name, schema, ask[name], set, { suggestions, label, placeholder });
  }

  function form(ask, index) {
    const kind = kinds.find((one) => one.find === String(ask.find).toLowerCase());
    const fields = (wanted) =>
      Object.entries(kind?.keys ?? {})
        .filter(([name]) => kind.main.includes(name) === wanted)
        .map(([name, schema]) => keyField(ask, name, schema));
    const label = kind?.label ?? String(ask.find);
    const remove = () => {
      asks.splice(index, 1);
      changed();
      show();
    };
    return el(
      "div",
      { class: "item", role: "group", "aria-label": label, "data-place": `Question ${index + 1}:` },
      el("div", { class: "spread" }, el("h3", {}, `${index + 1}. ${label}`),
        button("Remove", remove, { class: "quiet", "aria-label": `Remove question ${index + 1}` })),
      el("div", { class: "pairs" }, fields(true)),
      el("details", {}, el("summary", {}, "More options"), el("div", { class: "stack" }, fields(false))),
    );
  }

  // A new question starts with an answer where it can, so that the picture does not go blank.
  function add(find) {
    const { main } = kinds.find((one) => one.find === find);
    const { joints, members, loaded } = names();
    const likely = { joint: loaded[0] ?? joints.at(-1), member: members[0], direction: "down" };
    const start = Object.entries(likely).filter(([name, value]) => value && main.includes(name));
    asks.push({ find, ...Object.fromEntries(start) });
    changed();
    show();
    [...whole.querySelectorAll(".item")].at(-1).querySelector("input, select, summary").focus();
  }

  function show() {
    const choices = kinds.map((kind) => [kind.find, kind.label]);
    const after = button("Add", () => add(next.find));
    const choose = (find) => {
      next = kinds.find((kind) => kind.find === find);
      adder.querySelector("small").textContent = next.about;
    };
    const adder = selectField("Another question", next.find, choices, choose, { after, hint: next.about || " " });
    refill(whole, asks.map(form), adder);
  }

  show();
  return whole;
}
