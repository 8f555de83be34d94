// Turning a number into a range that students draw from, and back again.

import { isTable } from "../parts/fields.js";
import { tidy } from "./view.js";

// A number, perhaps with its unit.
const AMOUNT = /^(-?\d*\.?\d+(?:e-?\d+)?)(?: +([^-+*\d].*))?$/i;

export const canVary = (value) => typeof value === "number" || AMOUNT.test(value ?? "");

// About a third either way, in round steps, with the number itself in the middle.
function rangeAround(middle) {
  if (!middle) return { from: -1, to: 1, step: 0.5 };
  const power = 10 ** Math.floor(Math.log10(middle / 16));
  const step = tidy(power * [5, 2.5, 2, 1].find((size) => size * power <= middle / 16 + 1e-12));
  const reach = step * Math.round(middle / 3 / step);
  return { from: tidy(middle - reach), to: tidy(middle + reach), step };
}

// Adds a line to [random], named from `letters` if it can be. Gives what to write for the value.
export function newRange(tables, value, letters) {
  const [, digits, unit] = AMOUNT.exec(value) ?? [null, value, null];
  const taken = [...Object.keys(tables.random ?? {}), ...[tables.symbols ?? []].flat()];
  const numbered = Array.from({ length: taken.length + 1 }, (_, n) => `${letters[0][0]}${n + 1}`);
  const name = [...letters, ...numbered].find((one) => !taken.includes(one));
  const range = rangeAround(Math.abs(digits));
  (tables.random ??= {})[name] = unit ? { ...range, unit } : range;
  return digits < 0 ? `-${name}` : name;
}

// Joints in line with this one stay in line, so that a chord stays level.
export function varyCoordinate(tables, joint, axis) {
  const value = tables.joints[joint][axis];
  const written = newRange(tables, value, axis ? ["h", "d"] : ["a", "b", "c"]);
  const places = value ? Object.values(tables.joints) : [tables.joints[joint]];
  for (const place of places) if (place[axis] === value) place[axis] = written;
}

function middleOf(range) {
  const step = range.step ?? 1;
  return tidy(range.from + step * Math.floor(tidy((range.to - range.from) / step + 1) / 2));
}

function replaced(written, change) {
  if (Array.isArray(written)) return written.map((item) => replaced(item, change));
  if (!isTable(written)) return change(written);
  const naming = ["ends", "from", "holds"];
  const line = ([key, value]) => [key, naming.includes(key) ? value : replaced(value, change)];
  return Object.fromEntries(Object.entries(written).map(line));
}

// Gives everyone the middle value. The line stays, as that value, if a formula still needs it.
export function stopVarying(tables, name) {
  const range = tables.random[name];
  const amount = (sign) => (range.unit ? `${sign * middleOf(range)} ${range.unit}` : sign * middleOf(range));
  const plain = (value) => (value === name ? amount(1) : value === `-${name}` ? amount(-1) : value);
  for (const table of ["joints", "supports", "defaults", "members", "loads"]) {
    if (tables[table]) tables[table] = replaced(tables[table], plain);
  }
  delete tables.random[name];
  if (new RegExp(`["{ (*/+-]${name}(?!\\w|":)`).test(JSON.stringify(tables))) tables.random[name] = amount(1);
  if (!Object.keys(tables.random).length) delete tables.random;
}

export const canStop = (line) => isTable(line) && [line.from, line.to].every(Number.isFinite);
