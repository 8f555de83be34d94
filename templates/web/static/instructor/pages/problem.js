// Adjusting one problem of an assignment, beside a variant that follows each change.

import { askForms } from "../parts/asks.js";
import { byId, el, given, refill, warnBeforeLeaving } from "../parts/dom.js";
import { clearErrors, showError } from "../parts/errors.js";
import { put, schemaField, selectField, textField, wordsOf } from "../parts/fields.js";
import { act } from "../parts/forms.js";
import { rangeForms } from "../parts/ranges.js";
import { follower, post } from "../parts/server.js";

const form = byId("adjust");
// `entry` is the [[problem]] table. `versions` are the problem's own file, in each unit system.
const { entry, versions, kinds, shapeKeys, stamp, urls } = given(form);
const same = (first, second) => JSON.stringify(first) === JSON.stringify(second);
let saved = structuredClone(entry);
let variant = 0;
let wantsSolution = false;
let names = { joints: [], members: [], loaded: [], symbols: [] };

const version = () => versions[entry.units?.toUpperCase()] ?? Object.values(versions)[0];

const refresh = follower(
  urls.variant,
  () => ({ entry, variant, solution: byId("with-solution").checked }),
  (reply) => {
    clearErrors(form);
    byId("variant").classList.toggle("outdated", Boolean(reply.error));
    if (reply.error) return showError(reply.error, form, byId("saving"));
    byId("variant").innerHTML = reply.html; // From the app's own templates, which escape all text.
    const first = !names.joints.length;
    names = reply.names;
    if (first && !byId("asks").contains(document.activeElement)) showAsks();
    if (wantsSolution) byId("solution")?.scrollIntoView();
    wantsSolution = false;
  },
  byId("variant"),
);

// Only what differs from the problem's own file is written into the assignment.
function adjust(key, value) {
  put(entry, key, same(value, version().tables[key]) ? undefined : value);
  refresh();
}

function adjustLine(table, name, value) {
  const own = version().tables[table]?.[name];
  const lines = put({ ...entry[table] }, name, same(value, own) ? undefined : value);
  put(entry, table, Object.keys(lines).length ? lines : undefined);
  refresh();
}

function unitsField() {
  const words = { SI: "SI: m, kN, mm", US: "US customary: ft, kip, in" };
  const choices = Object.keys(versions).map((system) => [system, words[system]]);
  const change = (system) => {
    // Ranges in metres would be nonsense in feet.
    delete entry.random;
    put(entry, "units", system === choices[0][0] ? undefined : system);
    show();
    refresh();
  };
  return selectField("Units", entry.units?.toUpperCase() ?? choices[0][0], choices, change);
}

function wording(key, label, options) {
  const text = entry[key] ?? version().tables[key];
  return textField(label, text, (value) => adjust(key, value), { read: wordsOf, ...options });
}

function ranges() {
  const { tables, notes } = version();
  const lines = { ...tables.random };
  for (const [name, line] of Object.entries(entry.random ?? {})) {
    const isRange = (one) => one?.from !== undefined || one?.to !== undefined || one?.step !== undefined;
    lines[name] = isRange(line) && isRange(lines[name]) ? { ...lines[name], ...line } : line;
  }
  const shape = { ...tables.shape, ...entry.shape };
  const size = (name) =>
    name in shape && schemaField(name, shapeKeys[name], shape[name], (value) => adjustLine("shape", name, value));
  const forms = rangeForms(lines, notes, (name, line) => adjustLine("random", name, line));
  return [size("panels"), ...(forms.length ? forms : [el("p", { class: "note" }, "Nothing here to vary.")])];
}

function show() {
  const hint = "The data and the questions are added for you.";
  refill(byId("wording"), wording("title", "Title"), wording("statement", "Opening words", { rows: 4, hint }));
  refill(byId("units"), Object.keys(versions).length > 1 && unitsField());
  refill(byId("ranges"), ranges());
  showAsks();
}

function showAsks() {
  const asks = entry.ask ?? version().tables.ask;
  refill(byId("asks"), askForms(asks, kinds, () => names, (changed) => adjust("ask", changed)));
}

form.addEventListener("submit", async (event) => {
  event.preventDefault();
  const reply = await post(urls.save, { entry, stamp });
  if (!reply.error) saved = entry;
  act(reply, form, byId("saving"));
});
byId("another").addEventListener("click", () => {
  variant += 1;
  refresh();
});
byId("with-solution").addEventListener("change", () => {
  wantsSolution = true;
  refresh();
});
warnBeforeLeaving(() => !same(entry, saved));
show();
refresh();
