// The forms for what a student must find. The kinds, and the keys of each, come from the server.

import { button, el, refill } from "./dom.js";
import { put, schemaField, selectField, titled } from "./fields.js";

// `names()` gives the truss's joints, members and symbols, to suggest.
export function askForms(written, kinds, names, change) {
  const asks = structuredClone([written ?? []].flat());
  const whole = el("div", { class: "stack" });
  let next = kinds.find((kind) => kind.find === "deflection") ?? kinds[0];

  function changed(control) {
    change(structuredClone(asks), control);
  }

  const kindOf = (ask) => kinds.find((one) => one.find === String(ask.find).toLowerCase());
  const choices = kinds.map((kind) => [kind.find, kind.label]);

  function keyField(ask, name, schema) {
    if (schema.required?.includes("find")) return innerAsk(ask, name, schema);
    const set = (value, control) => {
      put(ask, name, value);
      changed(control);
    };
    const suggestions = { joint: names().joints, member: names().members, symbol: names().symbols }[name];
    const label = name === "id" ? "Name of the answer" : undefined;
    const placeholder = name === "members" ? "All" : undefined;
    return schemaField(name, schema, ask[name], set, { suggestions, label, placeholder });
  }

  const keyFields = (ask, main) =>
    Object.entries(kindOf(ask)?.keys ?? {})
      .filter(([name]) => kindOf(ask).main.includes(name) === main)
      .map(([name, schema]) => keyField(ask, name, schema));

  // A key whose value is itself a question, with a few keys of its own beside.
  function innerAsk(outer, name, schema) {
    const ask = (outer[name] ??= started(kinds.find((kind) => kind.main.includes("direction")).find));
    const own = Object.entries(schema.properties);
    const choose = (find) => {
      outer[name] = started(find);
      for (const [key] of own) put(outer[name], key, ask[key]);
      changed();
      show();
    };
    const fields = [selectField("This answer", ask.find, choices, choose), ...keyFields(ask, true), ...own.map((pair) => keyField(ask, ...pair))];
    return el("fieldset", { "data-place": `${name}:` }, el("legend", {}, titled(name)), el("div", { class: "pairs" }, fields));
  }

  function form(ask, index) {
    const label = kindOf(ask)?.label ?? String(ask.find);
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
      // A fault that only solving finds is named by the answer, and not by the question's number.
      el("div", { "data-place": `Question ${ask.id ?? ask.find}:` }, el("div", { class: "pairs" }, keyFields(ask, true))),
      el("details", {}, el("summary", {}, "More options"), el("div", { class: "stack" }, keyFields(ask, false))),
    );
  }

  // A new question starts with an answer where it can, so that the picture does not go blank.
  function started(find) {
    const { joints, members, loaded, symbols } = names();
    const joint = loaded[0] ?? joints.at(-1);
    const pair = joints.length > 1 && [joints.find((other) => other !== joint), joint];
    const likely = { joint, joints: pair, member: members[0], direction: "down", symbol: symbols[0] };
    const start = Object.entries(likely).filter(([name, value]) => value && kindOf({ find }).main.includes(name));
    return { find, ...Object.fromEntries(start) };
  }

  function add(find) {
    asks.push(started(find));
    show();
    changed();
    [...whole.querySelectorAll(".item")].at(-1).querySelector("input, select, summary").focus();
  }

  function show() {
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
