// Painting the grid, the truss, its forces, and how it moves.

import { svg } from "../parts/dom.js";
import { degrees, dot, minus, onScreen, plus, size, times, unit } from "./vectors.js";
import { tidy } from "./view.js";

const ARROW = 52; // Pixels.
const LARGEST_MOVEMENT = 22;

const line = (start, end, attributes) => svg("path", { d: `M${start}L${end}`, ...attributes });
const text = ([x, y], words, attributes) => svg("text", { x, y, ...attributes }, words);

export function grid(view) {
  const [width, height] = view.size;
  const [low, high] = [view.snapped(view.placeOf([0, height])), view.snapped(view.placeOf([width, 0]))];
  const [parts, ticks] = [[], []];
  const widest = 12 + 7 * Math.max(...[low[0], low[0] + view.step, high[0]].map((at) => String(tidy(at)).length));
  for (const axis of [0, 1]) {
    for (let at = low[axis]; at <= high[axis]; at = tidy(at + view.step)) {
      const pixel = view.pointOf([at, at])[axis];
      const ends = axis ? [[0, pixel], [width, pixel]] : [[pixel, 0], [pixel, height]];
      parts.push(line(...ends, { class: at ? "grid" : "grid axis" }));
      const crowded = !axis && view.step * view.scale < widest && Math.round(at / view.step) % 2;
      if (crowded || pixel < 24 || pixel > view.size[axis] - 24) continue;
      const where = axis ? [16, pixel] : [pixel, height - 10];
      ticks.push(text(where, String(at).replace("-", "−"), { class: "tick", [`data-${"xy"[axis]}`]: at }));
    }
  }
  return [...parts, ...ticks];
}

// Of these directions, the one farthest from all that are taken.
function roomiest(directions, taken) {
  const crowding = (direction) => Math.max(-1, ...taken.map((other) => dot(direction, other)));
  return directions.reduce((best, one) => (crowding(one) < crowding(best) - 0.01 ? one : best));
}

// Drawn as if the ground were below, then turned. It adds its own direction to `taken`.
function support(point, { kind, direction }, taken) {
  const normal = direction && unit(onScreen(direction));
  const options = normal ? [times(normal, -1), normal] : [[0, 1], [-1, 0], [1, 0], [0, -1]];
  const usualIsFree = options[0][1] > 0.5 && taken.every((other) => dot(options[0], other) < 0.5);
  const ground = usualIsFree ? options[0] : roomiest(options, taken);
  taken.push(ground);
  const bodies = {
    pin: [svg("path", { d: "M0 0L-12 22H12Z" })],
    roller: [svg("path", { d: "M0 0L-10 15H10Z" }), [-5.5, 5.5].map((cx) => svg("circle", { cx, cy: 18.5, r: 3.2 }))],
    spring: [svg("path", { d: "M0 0V6L-6 8L6 12L-6 16L0 18V22", class: "open" })],
  };
  const hatching = [-14, -7, 0, 7, 14].map((x) => `M${x + 3} 22l-5 6`).join("");
  const transform = `translate(${point}) rotate(${degrees(ground) - 90})`;
  return svg("g", { class: "support", transform }, bodies[kind].flat(), svg("path", { d: `M-19 22H19${hatching}` }));
}

// It pulls on the joint, or pushes from behind where a member is in the way.
function arrow(point, along, words, taken) {
  const side = roomiest([along, times(along, -1)], taken);
  taken.push(side);
  const [near, far] = [plus(point, times(side, 8)), plus(point, times(side, 8 + ARROW))];
  const [tail, tip] = side === along ? [near, far] : [far, near];
  const head = svg("path", { d: "M0 0L-11 -4.5V4.5Z", transform: `translate(${tip}) rotate(${degrees(along)})` });
  const label = plus(far, [side[0] * (8 + 3.6 * words.length), side[1] * 12]);
  return svg("g", { class: "load" }, line(tail, minus(tip, times(along, 6))), head, text(label, words));
}

// A load is drawn as it was given: by components, or by its size and direction.
function arrows(point, { vector, parts, whole }, taken) {
  if (whole) return [arrow(point, unit(onScreen(vector)), whole, taken)];
  const along = [[Math.sign(vector[0]), 0], [0, -Math.sign(vector[1])]];
  return [0, 1].filter((axis) => vector[axis]).map((axis) => arrow(point, along[axis], parts[axis], taken));
}

function member(name, [start, end], force, selected) {
  const sense = !force ? "unsolved" : force.value > 0 ? "tension" : force.value < 0 ? "compression" : "idle";
  return svg("g", {}, selected && line(start, end, { class: "chosen" }),
    line(start, end, { class: `member ${sense}`, "data-member": name }));
}

function forceLabel(name, [start, end], force, taken) {
  const span = start[0] <= end[0] ? minus(end, start) : minus(start, end);
  // The diagonals of a panel cross at their middles, so the second label slides along.
  const spots = [0.5, 0.3, 0.7].map((share) => plus(start, times(minus(end, start), share)));
  const spot = spots.find((one) => taken.every((other) => size(minus(one, other)) > 24)) ?? spots[0];
  taken.push(spot);
  const turn = degrees(span) === 90 ? -90 : degrees(span);
  const sense = force.value > 0 ? "tension" : force.value < 0 ? "compression" : "idle";
  const transform = `translate(${spot}) rotate(${turn})`;
  return text([0, -11], force.label, { class: `force ${sense}`, transform, "data-force": name });
}

// The members as they would be after these movements, which are scaled up to be seen.
function moved(shape, points, moves, share) {
  const largest = Math.max(...Object.values(moves).map(size)) || 1;
  const shifted = (name) => plus(points[name], times(onScreen(moves[name] ?? [0, 0]), (share * LARGEST_MOVEMENT) / largest));
  const bars = [...Object.values(shape.members), ...shape.rigid];
  return bars.map((joints) => `M${joints.map(shifted).join("L")}`).join("");
}

function movement(shape, points, { moves, mechanism }) {
  if (!mechanism) return moves && svg("path", { class: "deflected", d: moved(shape, points, moves, 1) });
  if (!Object.keys(shape.supports).length) return null;
  const [there, back] = [1, -1].map((share) => moved(shape, points, mechanism, share));
  const swing = { attributeName: "d", values: [there, back, there].join(";"), dur: "2s", repeatCount: "indefinite" };
  const still = matchMedia("(prefers-reduced-motion: reduce)").matches;
  return svg("path", { class: "mechanism", d: there }, !still && svg("animate", swing));
}

const AROUND = [[-1, -1], [1, -1], [-1, 1], [1, 1], [0, -1], [0, 1], [-1, 0], [1, 0]].map(unit);

function joint(name, shape, points, selected) {
  const point = points[name];
  const others = Object.values(shape.members).filter((ends) => ends.includes(name)).flat();
  const taken = others.filter((end) => end !== name).map((end) => unit(minus(points[end], point)));
  const [cx, cy] = point;
  const held = shape.supports[name] ?? {};
  return svg(
    "g",
    {},
    held.kind && support(point, held, taken),
    held.springs?.map((direction) => support(point, { kind: "spring", direction }, taken)),
    shape.loads[name] && arrows(point, shape.loads[name], taken),
    selected && svg("circle", { class: "chosen", cx, cy, r: 6 }),
    svg("circle", { class: "joint", cx, cy, r: 5, "data-joint": name }),
    text(plus(point, times(roomiest(AROUND, taken), 21)), name, { class: "name" }),
  );
}

// `results` is the server's reply; `selected` is { joint } or { member }.
export function truss(view, shape, results, selected, showMovement) {
  const points = Object.fromEntries(Object.entries(shape.joints).map(([name, place]) => [name, view.pointOf(place)]));
  const members = Object.entries(shape.members).map(([name, ends]) => [name, ends.map((end) => points[end]), results.forces?.[name]]);
  const labels = [];
  return [
    shape.rigid.map((body) => svg("path", { class: "rigid", d: `M${body.map((name) => points[name]).join("L")}Z` })),
    showMovement && movement(shape, points, results),
    members.map(([name, ends, force]) => member(name, ends, force, selected.member === name)),
    members.map(([name, ends, force]) => force && forceLabel(name, ends, force, labels)),
    Object.keys(points).map((name) => joint(name, shape, points, selected.joint === name)),
  ].flat().filter(Boolean);
}

// Where the next click or Enter would land, and the member or load that is being drawn out.
export function cursor(view, place, from) {
  if (!place) return [];
  const [cx, cy] = view.pointOf(place);
  const band = from ? [line(view.pointOf(from), [cx, cy], { class: "band" })] : [];
  return [...band, svg("circle", { class: "cursor", cx, cy, r: 9 })];
}
