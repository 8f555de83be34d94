// The truss editor: one file's tables, and the drawing and the tabs that show and change them.

import { byId, given, refill, warnBeforeLeaving } from "../parts/dom.js";
import { clearErrors, showError } from "../parts/errors.js";
import { act } from "../parts/forms.js";
import { follower, post } from "../parts/server.js";
import { tabs } from "../parts/tabs.js";
import { Canvas } from "./canvas.js";
import { History } from "./history.js";
import { answersTab, healthReport, questionsTab, rangesTab, TextTab } from "./panels.js";
import { shapeOf } from "./shape.js";
import { HINTS, Tools } from "./tools.js";
import { valuesTab } from "./values.js";

const FORMS = { values: valuesTab, questions: questionsTab, answers: answersTab, ranges: rangesTab };

class Editor {
  selected = {};
  results = {}; // The server's reply about the truss as it now is.
  read = {}; // The last truss that the server could read.
  variant = 0;
  tab = "values";

  constructor({ tables, text, fault, stamp, notes, kinds, keys, urls }) {
    Object.assign(this, { stamp, notes, kinds, keys, urls });
    this.history = new History({ tables, text }, (gesture) => this.changed(gesture));
    this.saved = JSON.stringify(this.history.now);
    this.shape = shapeOf(tables, this.read);
    this.tools = new Tools(this);
    this.canvas = new Canvas(byId("canvas"), this);
    this.text = new TextTab(this);
    this.checkHealth = healthReport(this);
    this.openTab = tabs(byId("tabs"), (id) => {
      this.tab = id;
      this.showTab();
    });
    const question = () => ({ tables: this.tables, variant: this.variant });
    this.solve = follower(urls.solve, question, (reply) => this.solved(reply), byId("canvas"));
    this.choose(tables.joints && !Object.keys(tables.joints).length ? "joint" : "select");
    if (fault) this.openAsText(text);
    this.showTab();
    this.solve().then(() => this.canvas.fit());
  }

  get tables() {
    return this.history.now.tables;
  }

  get showsMovement() {
    return byId("movement").checked;
  }

  get unsaved() {
    return JSON.stringify(this.history.now) !== this.saved || Boolean(this.text.fault);
  }

  openAsText(text) {
    this.text.fault = true;
    this.text.box.value = text;
    this.text.read();
    this.openTab("text");
  }

  // A box that is being typed in is left alone. Any other change fills the tab afresh.
  changed(gesture) {
    if (!gesture) this.text.fault = null;
    this.shape = shapeOf(this.tables, this.read);
    const { joint, member } = this.selected;
    if (!this.shape.joints[joint] && !this.shape.members[member]) this.selected = {};
    byId("undo").disabled = !this.history.canUndo;
    byId("redo").disabled = !this.history.canRedo;
    this.canvas.paint();
    if (!(gesture instanceof Element)) this.showTab();
    else if (this.tab === "ranges") this.checkHealth();
    this.solve();
  }

  solved(reply) {
    const first = !this.read.joints;
    this.results = reply;
    this.read = reply.truss ?? this.read;
    this.shape = shapeOf(this.tables, this.read);
    this.canvas.keepInView();
    this.canvas.paint();
    // This markup is the app's own figure, in which all text is escaped.
    byId("figure").innerHTML = reply.figure ?? "";
    byId("figure").hidden = !reply.figure;
    byId("another").hidden = !this.tables.random;
    const typing = byId("panel").contains(document.activeElement);
    if (this.tab === "answers" || ((first || this.tab === "ranges") && !typing && this.tab !== "text")) this.showForms();
    this.showStatus();
  }

  // What a half-drawn truss needs next, or else the server's verdict.
  showStatus() {
    const { error, verdict, mechanism, warnings = [] } = this.results;
    const lacks = (part) => !Object.keys(this.shape[part]).length && !this.results.figure;
    const begun = error && !this.tables.shape && [
      [Object.keys(this.tables.joints ?? {}).length < 2, "Place the joints first."],
      [lacks("members"), "Now join the joints with members."],
      [lacks("supports"), "Add the rest of the members. Then choose Support, and click a joint."],
    ].find(([needed]) => needed)?.[1];
    const unloaded = this.results.unloaded && !mechanism && "It stands. Now choose Load, and click a joint.";
    const tone = begun || unloaded ? "next" : error ? "bad" : warnings.length || mechanism ? "attend" : "good";
    byId("status").className = `status ${tone}`;
    byId("status").textContent = begun || error || unloaded || [verdict, ...warnings].join(" ").trim();
    if (this.tab === "text") return;
    if (error) showError(error, byId(this.tab), null);
    else clearErrors(byId(this.tab));
  }

  say(words) {
    byId("status").className = "status attend";
    byId("status").textContent = words;
  }

  showSpot(spot) {
    const what = spot?.joint ? `Joint ${spot.joint} at ` : spot?.member ? `Member ${spot.member}, near ` : "";
    const place = spot?.place.map((part) => Number(part.toPrecision(6))).join(", ");
    byId("spot").textContent = spot ? `${what}${place} ${this.tables.units?.length ?? ""}` : "";
  }

  showForms() {
    refill(byId(this.tab).querySelector("[data-forms]"), FORMS[this.tab](this));
  }

  showTab() {
    if (this.tab === "text") return this.text.show();
    if (this.tab === "ranges") this.checkHealth();
    this.showForms();
    if (this.results.error) showError(this.results.error, byId(this.tab), null);
  }

  select({ joint, member }) {
    this.selected = joint ? { joint } : member ? { member } : {};
    this.canvas.paint();
    if (this.tab === "values" || joint || member) this.openTab("values");
  }

  choose(tool) {
    Object.assign(this.tools, { tool, held: null });
    for (const one of document.querySelectorAll("[data-tool]")) one.ariaPressed = String(one.dataset.tool === tool);
    byId("hint").textContent = HINTS[tool];
    byId("canvas").dataset.using = tool;
  }

  async save(leave) {
    await this.text.reading;
    if (this.text.fault) return this.openTab("text");
    const state = this.history.now;
    const reply = await post(this.urls.save, { ...state, stamp: this.stamp, leave });
    if (reply.error) return this.say(reply.error);
    Object.assign(this, { saved: JSON.stringify(state), stamp: reply.stamp });
    if (reply.go) return act(reply, byId("panel"), byId("panel"));
    this.urls.save = reply.save;
    window.history.replaceState(null, "", reply.address);
    byId("status").className = "status good";
    byId("status").textContent = reply.said;
  }
}

const editor = new Editor(given(byId("editor")));

const buttons = {
  undo: () => editor.history.undo(),
  redo: () => editor.history.redo(),
  closer: () => editor.canvas.zoom(1.4),
  farther: () => editor.canvas.zoom(1 / 1.4),
  fit: () => editor.canvas.fit(),
  movement: () => editor.canvas.paint(),
  save: () => editor.save(false),
  finish: () => editor.save(true),
  another: () => {
    editor.variant += 1;
    editor.solve();
  },
};
for (const [id, action] of Object.entries(buttons)) byId(id).addEventListener("click", action);
for (const one of document.querySelectorAll("[data-tool]")) {
  one.addEventListener("click", () => editor.choose(one.dataset.tool));
}

document.addEventListener("keydown", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  const action = { s: "save", y: "redo", z: event.shiftKey ? "redo" : "undo" }[event.key.toLowerCase()];
  if (!action || (action !== "save" && event.target.matches("input[autocomplete], textarea"))) return;
  event.preventDefault();
  buttons[action]();
});
warnBeforeLeaving(() => editor.unsaved);
