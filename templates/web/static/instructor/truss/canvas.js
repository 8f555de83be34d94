// The drawing area: it turns the mouse and the keyboard into spots for the tools.

import { svg } from "../parts/dom.js";
import * as drawing from "./drawing.js";
import { distanceToSegment, minus, plus, size, times } from "./vectors.js";
import { View } from "./view.js";

const REACH = 12; // Pixels, within which a joint or a member is hit.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

export class Canvas {
  #spot = null;
  #pressed = null;

  constructor(element, editor) {
    Object.assign(this, { element, editor, view: new View(element) });
    this.layers = { grid: svg("g"), truss: svg("g"), cursor: svg("g") };
    element.append(svg("svg", { "aria-hidden": "true" }, Object.values(this.layers)));
    element.addEventListener("pointerdown", (event) => this.#down(event));
    element.addEventListener("pointermove", (event) => this.#move(event));
    element.addEventListener("pointerup", (event) => this.#up(event));
    element.addEventListener("pointerleave", () => this.#pointAt(null));
    element.addEventListener("keydown", (event) => this.#key(event));
    element.addEventListener("focus", () => this.#spot || this.#pointAt(this.#spotAt(this.view.pointOf([0, 0]))));
    new ResizeObserver(() => this.paint()).observe(element);
  }

  paint() {
    const { shape, results, selected, showsMovement } = this.editor;
    this.layers.grid.replaceChildren(...drawing.grid(this.view));
    this.layers.truss.replaceChildren(...drawing.truss(this.view, shape, results, selected, showsMovement));
    this.#paintCursor();
  }

  zoom(factor) {
    this.view.zoom(factor);
    this.paint();
  }

  fit() {
    this.view.fit(Object.values(this.editor.shape.joints));
    this.paint();
  }

  // After a typed value or a new variant. Never in a drag, where the grid must hold still.
  keepInView() {
    const places = Object.values(this.editor.shape.joints);
    if (!this.#pressed && places.some((place) => !this.view.shows(place))) this.view.fit(places);
  }

  #paintCursor() {
    const { tool, held } = this.editor.tools;
    const dragged = this.#pressed?.dragging && tool !== "select" ? this.#pressed.spot : null;
    const from = tool === "support" || tool === "erase" ? null : (dragged ?? held);
    this.layers.cursor.replaceChildren(...drawing.cursor(this.view, this.#spot?.place, from?.place));
  }

  #pointAt(spot) {
    this.#spot = spot;
    this.editor.showSpot(spot);
    this.#paintCursor();
  }

  #spotAt(point) {
    const { joints, members } = this.editor.shape;
    const at = (name) => this.view.pointOf(joints[name]);
    const nearest = (names, distance) => names.filter((name) => distance(name) < REACH).sort((a, b) => distance(a) - distance(b))[0];
    const place = this.view.snapped(this.view.placeOf(point));
    const onGrid = Object.keys(joints).find((name) => size(minus(joints[name], place)) < 1e-9);
    const member = nearest(Object.keys(members), (name) => distanceToSegment(point, ...members[name].map(at)));
    // A click near a joint means the joint, unless it is meant for one of its members.
    const picksMembers = ["select", "erase"].includes(this.editor.tools.tool) && !this.#pressed;
    const joint = nearest(Object.keys(joints), (name) => size(minus(point, at(name)))) ?? (member && picksMembers ? undefined : onGrid);
    return joint ? { place: joints[joint], joint } : { place, member };
  }

  #pointOf(event) {
    const { left, top } = this.element.getBoundingClientRect();
    return [event.clientX - left, event.clientY - top];
  }

  #down(event) {
    if (event.button) return;
    const point = this.#pointOf(event);
    this.element.setPointerCapture(event.pointerId);
    this.#pressed = { point, spot: this.#spotAt(point), dragging: false };
  }

  #move(event) {
    const [point, pressed, { tools }] = [this.#pointOf(event), this.#pressed, this.editor];
    if (pressed && size(minus(point, pressed.point)) > 6) pressed.dragging = true;
    if (pressed?.dragging && tools.tool === "select" && pressed.spot.joint) {
      tools.drag(pressed.spot, this.#spotAt(point), pressed);
    } else if (pressed?.dragging && tools.tool === "select") {
      this.view.pan(minus(point, pressed.point));
      pressed.point = point;
      this.paint();
    }
    this.#pointAt(this.#spotAt(point));
  }

  #up(event) {
    const [pressed, { tools }, spot] = [this.#pressed, this.editor, this.#spotAt(this.#pointOf(event))];
    this.#pressed = null;
    if (!pressed) return;
    const wentNowhere = !size(minus(spot.place, pressed.spot.place));
    if (!pressed.dragging || (wentNowhere && tools.tool !== "select")) tools.press(pressed.spot);
    else if (tools.tool !== "select") {
      tools.held = null;
      tools.drag(pressed.spot, spot);
    }
    this.#pointAt(spot);
  }

  #key(event) {
    const { tools, selected } = this.editor;
    const here = this.#spot?.place ?? [0, 0];
    const actions = {
      Enter: () => tools.press(this.#spotAt(this.view.pointOf(here)), true),
      Escape: () => (tools.held = null),
      Delete: () => tools.remove(selected),
      Backspace: () => tools.remove(selected),
      n: () => this.#toNextJoint(),
    };
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (ARROWS[event.key]) this.#goTo(this.view.snapped(plus(here, times(ARROWS[event.key], this.view.step))));
    else if (actions[event.key]) actions[event.key]();
    else return;
    event.preventDefault();
    this.#paintCursor();
  }

  // A joint that is off the grid can be reached no other way.
  #toNextJoint() {
    const { joints } = this.editor.shape;
    const names = Object.keys(joints);
    if (names.length) this.#goTo(joints[names[(names.indexOf(this.#spot?.joint) + 1) % names.length]]);
  }

  #goTo(place) {
    if (!this.view.shows(place)) this.view.centre = place;
    this.#pointAt(this.#spotAt(this.view.pointOf(place)));
    this.paint();
  }
}
