// The Values tab: exact numbers for the selected joint or member, or for the whole truss.

import { button, el } from "../parts/dom.js";
import { checkField, hintOf, isTable, put, schemaField, selectField, textField, titled, valuesOf, wordsOf } from "../parts/fields.js";
import * as edits from "./edits.js";
import { canVary, newRange, varyCoordinate } from "./vary.js";

const PROPERTIES = {
  E: { label: "Young's modulus E", letters: ["E1"] },
  A: { label: "Area A", letters: ["A1"] },
  temperature: { label: "Rise in temperature", letters: ["T"] },
  alpha: { label: "Expansion per degree", letters: ["alpha1"] },
  misfit: { label: "Made too long by", letters: ["e1"] },
};
const SUPPORT_WORDS = [
  ["", "None"], ["pin", "Pin"], ["roller", "Roller"], ["wall", "Roller on a wall"], ["inclined", "Roller on a slope"],
];

// A box for one value, with the button that makes it a range. `set(tables, value)` writes it.
// A range holds sizes, so that of a negative value goes by the name `reversed`.
function valueField(editor, label, value, set, { letters, vary, reversed = `${label}, negated,`, ...options }) {
  let current = value;
  const toRange = () => {
    editor.history.edit(vary ?? ((tables) => set(tables, newRange(tables, current, letters))));
    const { joint, member } = editor.selected;
    const whose = joint ? `at ${joint}` : member ? `of ${member}` : "of every member";
    editor.notes[Object.keys(editor.tables.random).at(-1)] = `${Number.parseFloat(current) < 0 ? reversed : label} ${whose}`;
    editor.openTab("ranges");
  };
  const after = button("Vary", toRange, { class: "quiet", "aria-label": `Vary ${label}`, hidden: !canVary(value) });
  const change = (typed, control) => {
    current = typed;
    after.hidden = !canVary(typed);
    editor.history.edit((tables) => set(tables, typed), control);
  };
  return textField(label, value, change, { after, ...options });
}

const pairs = (...fields) => el("div", { class: "pairs" }, fields.flat());
const inText = (what) => el("p", { class: "note" }, `${what} is kept as written. Change it under Text.`);

const lettersFor = (key) => [`${key[0]}1`];

// A box for each part of a pair, such as a settlement. A pair of zeros takes the key out.
function pairFields(editor, label, pair, set, key) {
  const parts = [...(Array.isArray(pair) ? pair : [0, 0])];
  return parts.map((value, index) => {
    const setPart = (tables, typed) => {
      parts[index] = typed ?? 0;
      set(tables, parts.some(Boolean) ? [...parts] : undefined);
    };
    const which = key === "from" || key === "angles" ? index + 1 : `along ${"xyz"[index]}`;
    return valueField(editor, `${label} ${which}`, value || undefined, setPart, { letters: lettersFor(key), placeholder: "0" });
  });
}

// Boxes for whatever keys a line has, such as a joint's length and angle.
const keyFields = (editor, line, lineOf) =>
  Object.entries(line).flatMap(([key, value]) => {
    const set = (tables, typed) => (lineOf(tables)[key] = typed ?? "");
    if (Array.isArray(value)) return pairFields(editor, titled(key), value, set, key);
    return valueField(editor, titled(key), value, set, { letters: lettersFor(key) });
  });

function placeFields(editor, name) {
  const written = editor.tables.joints?.[name];
  if (isTable(written)) return pairs(keyFields(editor, written, (tables) => tables.joints[name]));
  if (!Array.isArray(written)) return inText("This joint is part of a standard shape, which");
  const field = (axis) =>
    valueField(editor, `${"xy"[axis]} (${editor.tables.units?.length})`, written[axis],
      (tables, typed) => (tables.joints[name][axis] = typed ?? 0),
      { vary: (tables) => varyCoordinate(tables, name, axis) });
  return pairs(field(0), field(1));
}

function supportFields(editor, name) {
  const written = editor.tables.supports?.[name];
  const kind = edits.supportKind(written);
  if (!written && editor.shape.supports[name]) return [inText("Its support")];
  const choose = (chosen) => editor.history.edit((tables) => edits.setSupport(tables, name, chosen));
  const pair = (key, label) => {
    const set = (tables, typed) => {
      const line = tables.supports[name];
      tables.supports[name] = put(isTable(line) ? line : { type: line }, key, typed);
    };
    return key in editor.keys.supports && pairs(pairFields(editor, label, written[key], set, key));
  };
  const choices = kind === "other" ? [...SUPPORT_WORDS, [kind, "As the file has it"]] : SUPPORT_WORDS;
  const more = () =>
    el("details", { open: Boolean(written.settlement || written.springs) }, el("summary", {}, "Settlement and springs"),
      el("div", { class: "stack" }, pair("settlement", "Settlement"), pair("springs", "Spring")));
  return [pairs(selectField("Support", kind, choices, choose)), kind === "inclined" && pair("normal", "Its reaction"), kind && more()];
}

function loadFields(editor, name) {
  const written = editor.tables.loads?.[name] ?? [0, 0];
  const letters = ["P", "Q", "W"];
  const angled = (wanted) =>
    editor.history.edit((tables) => {
      const [x, y] = editor.shape.loads[name]?.vector ?? [0, -10];
      const round = (value) => Number(value.toFixed(2));
      const slanted = { magnitude: round(Math.hypot(x, y)), angle: round((Math.atan2(y, x) * 180) / Math.PI) };
      edits.setLoad(tables, name, wanted ? slanted : [round(x), round(y)]);
    });
  const part = (axis) => {
    const set = (tables, typed) => edits.setLoad(tables, name, (tables.loads?.[name] ?? [0, 0]).with(axis, typed ?? 0));
    const ways = axis ? ["upward", "downward"] : ["to the right", "to the left"];
    const [label, reversed] = ways.map((way) => `Load ${way} (${editor.tables.units?.force})`);
    return valueField(editor, label, written[axis] || undefined, set, { letters, reversed, placeholder: "0" });
  };
  const fields = isTable(written) ? keyFields(editor, written, (tables) => tables.loads[name]) : [part(0), part(1)];
  return [pairs(fields), checkField("Give the load as a size and an angle", isTable(written), angled)];
}

function nameField(editor, name) {
  const field = textField("Name", name, () => {}, { place: "Name:" });
  field.addEventListener("change", ({ target }) => {
    const wanted = target.value.trim();
    if (!/^[\p{L}\d]{1,10}$/u.test(wanted) || Object.hasOwn(editor.shape.joints, wanted)) {
      target.value = name;
      return editor.say("A joint needs a name of its own, in letters or digits.");
    }
    editor.selected = { joint: wanted };
    editor.history.edit((tables) => edits.renameJoint(tables, editor.shape, name, wanted));
  });
  return field;
}

const part = (place, ...children) => el("div", { class: "stack", "data-place": place }, children.flat());

function jointForm(editor, name) {
  return [
    part(`Joint ${name}:`, placeFields(editor, name)),
    part(`Support at ${name}:`, supportFields(editor, name)),
    part(`Load at ${name}:`, loadFields(editor, name)),
    editor.tables.joints?.[name] && !editor.tables.shape && pairs(nameField(editor, name)),
  ];
}

// Whatever other keys the file may have. Each number among them can be varied too.
function rareField(editor, key, schema, value, set) {
  const label = key.includes("_") || key.length > 2 ? titled(key) : key;
  const options = { letters: lettersFor(key), hint: hintOf(schema), place: `${key}:` };
  if (schema.properties) {
    const table = { ...value };
    const inner = Object.keys(schema.properties).map((name) => {
      const setInner = (tables, typed) => set(tables, Object.keys(put(table, name, typed)).length ? { ...table } : undefined);
      return valueField(editor, name, table[name], setInner, { letters: lettersFor(name) });
    });
    return el("fieldset", { "data-place": options.place }, el("legend", {}, label), el("small", {}, options.hint), pairs(inner));
  }
  if (!schema.enum) return valueField(editor, label, value, set, options);
  return schemaField(key, schema, value, (chosen) => editor.history.edit((tables) => set(tables, chosen)));
}

// `lineOf(tables)` gives the table that holds these properties, and makes it if there is none.
function propertyFields(editor, written, lineOf, usual) {
  const set = (key) => (tables, typed) => put(lineOf(tables), key, typed);
  const common = (key) =>
    valueField(editor, PROPERTIES[key].label, written[key], set(key), {
      letters: PROPERTIES[key].letters, placeholder: usual[key], place: `${key}:`,
    });
  const rare = Object.entries(editor.keys.properties)
    .filter(([key]) => !(key in PROPERTIES) && (key !== "AE" || key in written))
    .map(([key, schema]) => rareField(editor, key, schema, written[key], set(key)));
  const open = Object.keys(written).some((key) => !["E", "A", "ends", "alpha"].includes(key));
  const more = el("div", { class: "stack" }, pairs(["temperature", "alpha", "misfit"].map(common)), rare);
  return [pairs(common("E"), common("A")), el("details", { open }, el("summary", {}, "Heat, misfit and more"), more)];
}

function memberForm(editor, name) {
  const asTable = (line) => (Array.isArray(line) ? { ends: line } : (line ?? {}));
  const lineOf = (tables) => ((tables.members ??= {})[name] = asTable(tables.members[name]));
  const fields = propertyFields(editor, asTable(editor.tables.members?.[name]), lineOf, editor.tables.defaults ?? {});
  return [part(`Member ${name}:`, el("p", { class: "note" }, "An empty box takes the value for every member."), fields)];
}

function leaveAsSymbols(tables, wanted) {
  const others = [tables.symbols ?? []].flat().filter((name) => name !== "A" && name !== "E");
  const symbols = wanted ? [...others, "A", "E"] : others;
  put(tables, "symbols", symbols.length ? symbols : undefined);
  const steel = ["ft", "in"].includes(tables.units?.length) ? { E: "29000 ksi", A: "2 in^2" } : { E: "200 GPa", A: "1000 mm^2" };
  Object.assign((tables.defaults ??= {}), wanted ? { E: "E", A: "A" } : steel);
  // An answer over AE is in the unit of length: a factor of 1000 for millimetres would confuse.
  if (tables.units) put(tables.units, "displacement", wanted ? undefined : steel.A.includes("mm") ? "mm" : "in");
}

function wholeForm(editor) {
  const { tables, history } = editor;
  const top = (key) => (typed, control) => history.edit((own) => put(own, key, typed), control);
  const unit = (key, label) => {
    const choices = editor.keys.units[key].enum.map((name) => [name, name]);
    const needed = key === "length" || key === "force";
    const choose = (name) => history.edit((own) => (own.units = put({ ...own.units }, key, name)));
    return selectField(label, tables.units?.[key], needed ? choices : [["", "Usual"], ...choices], choose);
  };
  const inSymbols = tables.defaults?.E === "E" && tables.defaults?.A === "A";
  return [
    textField("Title", tables.title, top("title"), { read: wordsOf, place: "title:" }),
    textField("Opening words", tables.statement, top("statement"), { read: wordsOf, rows: 2, place: "statement:" }),
    el("div", { class: "range" }, unit("length", "Lengths"), unit("force", "Forces"), unit("displacement", "Deflections")),
    part("Every member:", el("h3", {}, "Every member"),
      checkField("Leave E and A as symbols, for answers over AE", inSymbols, (on) => history.edit((own) => leaveAsSymbols(own, on))),
      propertyFields(editor, tables.defaults ?? {}, (own) => (own.defaults ??= {}), {})),
    textField("Symbols that stay in the answer", tables.symbols, top("symbols"), { read: valuesOf, place: "symbols:", placeholder: "P, L" }),
    pairs(Object.keys(editor.keys.units).filter((key) => !["length", "force", "displacement"].includes(key)).map((key) => unit(key, `Unit of ${key}`))),
  ];
}

export function valuesTab(editor) {
  const { shape, selected } = editor;
  const named = (kind, title, all) => Object.keys(all).map((name) => [`${kind} ${name}`, `${title} ${name}`]);
  const choices = [["", "The whole truss"], ...named("joint", "Joint", shape.joints), ...named("member", "Member", shape.members)];
  const [kind, name] = Object.entries(selected)[0] ?? [];
  const choose = (value = "") => editor.select(Object.fromEntries([value.split(/ (.*)/)]));
  const after = kind && button("Remove", () => editor.tools.remove(selected), { class: "quiet" });
  const form = { joint: jointForm, member: memberForm }[kind] ?? wholeForm;
  return [
    selectField("Values of", kind ? `${kind} ${name}` : "", choices, choose, { after }),
    ...form(editor, name),
    kind && el("p", {}, button("Title, units and material", () => editor.select({}), { class: "quiet" })),
  ];
}
