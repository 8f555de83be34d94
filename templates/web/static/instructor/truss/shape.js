// What to draw. Plain numbers come straight from the tables, so that a drag needs no reply from
// the server. Formulas, ranges and built shapes come from the last truss that the server read.

import { endsOf, supportKind } from "./edits.js";

const isPlain = (vector) => Array.isArray(vector) && vector.every(Number.isFinite);
const pairs = (table) => Object.entries(table ?? {});
const isGenerated = (tables, key) => tables.shape || pairs(tables[key]).some(([name]) => name.includes("{"));

const PLAIN_SUPPORTS = {
  pin: { kind: "pin" },
  roller: { kind: "roller", direction: [0, 1] },
  wall: { kind: "roller", direction: [1, 0] },
};

export function shapeOf(tables, read) {
  // `own(name, line)` gives a line's drawing, or nothing if only the server can work it out.
  const table = (key, own) => {
    const lines = pairs(tables[key]).map(([name, line]) => [name, own(name, line) ?? read[key]?.[name]]);
    const generated = isGenerated(tables, key) ? read[key] : {};
    return { ...generated, ...Object.fromEntries(lines.filter(([, drawn]) => drawn)) };
  };
  const joints = table("joints", (name, line) => {
    if (!Array.isArray(line)) return null;
    const place = [0, 1].map((axis) => (Number.isFinite(line[axis]) ? line[axis] : read.joints?.[name]?.[axis]));
    return isPlain(place) ? place : null;
  });
  const names = Object.keys(joints);
  const members = table("members", (name, line) => endsOf(name, line, names));
  const supports = table("supports", (_, line) => (line?.springs ? null : PLAIN_SUPPORTS[supportKind(line)]));
  const loads = table("loads", (name, line) =>
    isPlain(line) && !isGenerated(tables, "loads")
      ? { vector: line, parts: line.map((part) => `${Number(Math.abs(part).toPrecision(5))} ${tables.units?.force ?? ""}`) }
      : null,
  );
  const kept = (all, test) => Object.fromEntries(pairs(all).filter(test));
  return {
    joints,
    members: kept(members, ([, ends]) => ends.length === 2 && ends.every((end) => names.includes(end))),
    supports: kept(supports, ([name]) => names.includes(name)),
    loads: kept(loads, ([name]) => names.includes(name)),
    rigid: tables.rigid ? (read.rigid ?? []).filter((body) => body.every((name) => names.includes(name))) : [],
  };
}
