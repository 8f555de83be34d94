// Which part of the plane is on show. A place is in the truss's units, and a point is in pixels.

// Drops the noise of binary fractions, so that three steps of 0.1 are written 0.3.
export const tidy = (value) => Number(value.toPrecision(12)) || 0;

const FINEST_GRID = 30; // Pixels.
const MARGIN = 100;

export class View {
  scale = 56;
  centre = [5, 2.5];

  constructor(element) {
    this.element = element;
  }

  get size() {
    const { width, height } = this.element.getBoundingClientRect();
    return [width, height];
  }

  // The gap between grid lines, which gets finer as the view gets closer.
  get step() {
    const power = 10 ** Math.floor(Math.log10(FINEST_GRID / this.scale));
    return tidy(power * [1, 2.5, 5, 10].find((size) => size * power * this.scale >= FINEST_GRID));
  }

  pointOf([x, y]) {
    const [width, height] = this.size;
    return [width / 2 + (x - this.centre[0]) * this.scale, height / 2 - (y - this.centre[1]) * this.scale];
  }

  placeOf([across, down]) {
    const [width, height] = this.size;
    return [this.centre[0] + (across - width / 2) / this.scale, this.centre[1] - (down - height / 2) / this.scale];
  }

  snapped(place) {
    return place.map((part) => tidy(Math.round(part / this.step) * this.step));
  }

  shows(place) {
    return this.pointOf(place).every((part, axis) => part >= 12 && part <= this.size[axis] - 12);
  }

  zoom(factor) {
    this.scale = Math.min(1e6, Math.max(1e-4, this.scale * factor));
  }

  pan([across, down]) {
    this.centre = [this.centre[0] - across / this.scale, this.centre[1] + down / this.scale];
  }

  fit(places) {
    if (!places.length) return;
    const along = (axis) => places.map((place) => place[axis]);
    const spans = [0, 1].map((axis) => Math.max(...along(axis)) - Math.min(...along(axis)));
    const scales = spans.map((span, axis) => Math.max(this.size[axis] - 2 * MARGIN, MARGIN) / span);
    this.centre = spans.map((span, axis) => Math.min(...along(axis)) + span / 2);
    if (spans.some(Boolean)) this.scale = Math.min(...scales);
  }
}
