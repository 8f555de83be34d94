// Changes to the tables of a truss file. Each touches only its own lines, and keeps the rest.

import { isTable } from "../parts/fields.js";

// A member's joints: from its `ends`, or else from its name.
export function endsOf(name, written, joints) {
  const ends = Array.isArray(written) ? written : written?.ends;
  if (Array.isArray(ends)) return ends.map(String);
  const splits = [...name].map((_, i) => [name.slice(0, i), name.slice(i).replace(/^[-_– ]+/, "")]);
  return splits.find((pair) => pair.every((joint) => joints.includes(joint))) ?? [];
}

function freeName(taken) {
  for (let round = 0; ; round += 1) {
    const free = [..."ABCDEFGHJKLMNOPQRSTUVWXYZ"].map((letter) => letter + (round || ""));
    const name = free.find((one) => !taken.includes(one));
    if (name) return name;
  }
}

export function addJoint(tables, shape, place) {
  const name = freeName([...Object.keys(shape.joints), ...Object.keys(tables.joints ?? {})]);
  (tables.joints ??= {})[name] = place;
  return name;
}

export function memberBetween(shape, first, second) {
  const joins = ([, ends]) => ends.includes(first) && ends.includes(second);
  return Object.entries(shape.members).find(joins)?.[0];
}

// Longer names could be split in two ways, so such a member lists its ends.
function memberLine([first, second], written = {}) {
  const { ends, ...properties } = isTable(written) ? written : {};
  const name = first + second;
  return name.length === 2 ? [name, properties] : [`${first}-${second}`, { ends: [first, second], ...properties }];
}

export function addMember(tables, first, second) {
  const [name, line] = memberLine([first, second]);
  (tables.members ??= {})[name] = line;
  return name;
}

// Takes a name out of the questions. One that was about nothing else goes too.
function forget(tables, single, several, name) {
  if (!Array.isArray(tables.ask)) return;
  tables.ask = tables.ask.filter((ask) => {
    if (!Array.isArray(ask[several]) || !ask[several].map(String).includes(name)) return String(ask[single]) !== name;
    ask[several] = ask[several].filter((other) => String(other) !== name);
    return ask[several].length >= (several === "joints" ? 2 : 1);
  });
}

export function removeMember(tables, name) {
  delete tables.members?.[name];
  forget(tables, "member", "members", name);
}

export function removeJoint(tables, shape, name) {
  for (const [member, ends] of Object.entries(shape.members)) {
    if (ends.includes(name)) removeMember(tables, member);
  }
  for (const table of ["joints", "supports", "loads"]) delete tables[table]?.[name];
  forget(tables, "joint", "joints", name);
}

// Keeps the order of the lines, which is the order of a student's answer boxes.
const withLines = (table, change) => Object.fromEntries(Object.entries(table).map(change));

export function renameJoint(tables, shape, old, name) {
  const joint = (one) => (String(one) === old ? name : one);
  const members = {};
  for (const table of ["joints", "supports", "loads"].filter((one) => tables[one])) {
    tables[table] = withLines(tables[table], ([key, line]) => [joint(key), line]);
  }
  for (const line of Object.values(tables.joints)) {
    if (isTable(line) && line.from) line.from = Array.isArray(line.from) ? line.from.map(joint) : joint(line.from);
  }
  tables.members = withLines(tables.members ?? {}, ([key, line]) => {
    const ends = shape.members[key] ?? [];
    if (!ends.includes(old)) return [key, line];
    const [after, renamed] = memberLine(ends.map(joint), line);
    const namedAfterEnds = [ends.join(""), ends.join("-")].includes(key);
    members[key] = namedAfterEnds ? after : key;
    return [members[key], namedAfterEnds ? renamed : { ...renamed, ends: ends.map(joint) }];
  });
  const member = (one) => members[one] ?? one;
  const renaming = { joint, joints: joint, deck: joint, member, members: member };
  for (const ask of [tables.ask ?? []].flat()) {
    for (const [key, rename] of Object.entries(renaming).filter(([own]) => own in ask)) {
      ask[key] = Array.isArray(ask[key]) ? ask[key].map(rename) : rename(ask[key]);
    }
  }
  if (tables.rigid) tables.rigid = withLines(tables.rigid, ([key, body]) => [key, body.map(joint)]);
}

export const SUPPORTS = {
  pin: "pin",
  roller: "roller",
  wall: { holds: ["x"] },
  inclined: { normal: [-1, 1] },
};

// One of the names above, "other" for what only the text can say, or "" for none.
export function supportKind(written) {
  if (!isTable(written)) return written === undefined ? "" : written === "roller" ? "roller" : "pin";
  if (written.normal) return "inclined";
  if (written.type && !written.holds) return supportKind(written.type);
  if (!written.holds) return "other";
  return { x: "wall", y: "roller", xy: "pin" }[[written.holds].flat().join("")] ?? "other";
}

// A settlement or a spring stays when the kind of support changes.
export function setSupport(tables, name, kind) {
  tables.supports ??= {};
  if (kind === "other") return;
  if (!kind) return delete tables.supports[name];
  const { type, holds, normal, ...rest } = isTable(tables.supports[name]) ? tables.supports[name] : {};
  const plain = structuredClone(SUPPORTS[kind]);
  const asTable = isTable(plain) ? plain : { type: plain };
  tables.supports[name] = Object.keys(rest).length ? { ...asTable, ...rest } : plain;
}

export function setLoad(tables, name, load) {
  tables.loads ??= {};
  if (Array.isArray(load) && load.every((part) => !part)) delete tables.loads[name];
  else tables.loads[name] = load;
}
