// Pairs of numbers.

export const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
export const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
export const times = (a, factor) => [a[0] * factor, a[1] * factor];
export const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
export const size = (a) => Math.hypot(a[0], a[1]);
export const unit = (a) => times(a, 1 / (size(a) || 1));
export const degrees = (a) => (Math.atan2(a[1], a[0]) * 180) / Math.PI;

// The screen's y runs down.
export const onScreen = (a) => [a[0], -a[1]];

export function distanceToSegment(point, start, end) {
  const span = minus(end, start);
  const share = Math.min(1, Math.max(0, dot(minus(point, start), span) / (dot(span, span) || 1)));
  return size(minus(point, plus(start, times(span, share))));
}
