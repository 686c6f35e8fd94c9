// Maps the graph's positions to pixels. Zooming spreads the vertices; they grow only as far as there is room.
const USUAL_RADIUS = 17;
const distance = (a, b) => Math.hypot(a.x - b.x, a.y - b.y);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
const tidy = (number) => Number(number.toPrecision(14));
// The smallest number that is 1, 2 or 5 times a power of ten, and at least `least`.
const roundNumberFrom = (least) => [1, 2, 5, 10].map((digit) => Number(`${digit}e${Math.floor(Math.log10(least))}`)).find((number) => number >= least);

class Camera {
  scale = 1;
  x = 0;
  y = 0;
  stretch = 1; // of heights against widths, on a drawing that cannot be edited
  spacing = Infinity;
  size = 1; // of vertices and text, above 1 on a large screen
  noteScale = 1; // of a note's letters against a label's
  named = false; // labels go under the vertices, and need room

  get radius() {
    return clamp((this.named ? 0.23 : 0.36) * this.room, 2.5, USUAL_RADIUS * this.size);
  }

  get room() {
    return this.spacing * this.scale;
  }

  get fontSize() {
    return clamp(this.room / 4.6, 11, 14 * this.size);
  }

  toScreen = ({ x, y, aside }) => ({
    x: x * this.scale + this.x + (aside ? 2.2 * aside * this.radius : 0),
    y: y * this.stretch * this.scale + this.y,
  });

  distanceTo(vertex, point) {
    return distance(this.toScreen(vertex), point);
  }

  toGraph({ x, y }) {
    const steps = 10 ** Math.max(0, Math.ceil(Math.log10(this.scale))); // finer than a pixel, yet short in a file
    const rounded = (value) => Math.round((value / this.scale) * steps) / steps;
    return { x: rounded(x - this.x), y: rounded(y - this.y) };
  }

  fit(vertices, width, height, { largeText, fillsHeight, sites }) {
    this.size = largeText ? clamp(width / 360, 1, 2.2) : clamp(Math.min(width, height) / 540, 1, 1.4);
    this.noteScale = largeText ? 1 : 0.87;
    if (!vertices.length) return Object.assign(this, { scale: 1, x: 0, y: 0, spacing: Infinity });
    const [xs, ys] = [vertices.map((vertex) => vertex.x), vertices.map((vertex) => vertex.y)];
    const [left, right, top, bottom] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    this.named = vertices.some((vertex) => !fitsInside(vertex.label));
    const lines = Math.max(...vertices.map((vertex) => linesOf(vertex.note).length)) + this.named;
    const [side, above, below] = [lines ? Math.min(50, width / 8) : 28, 28, 28 + 15 * lines].map((pixels) => pixels * this.size);
    const room = [Math.max(width - 2 * side, 20) / (right - left), Math.max(height - above - below, 20) / (bottom - top)];
    this.stretch = (fillsHeight && !sites && bottom > top && clamp(room[1] / room[0], 1, 3)) || 1;
    this.spacing = usualSpacing(vertices.map(({ x, y }) => ({ x, y: y * this.stretch })));
    this.scale = Math.min(...room, (170 * this.size) / this.spacing) || 1;
    this.x = width / 2 - ((left + right) / 2) * this.scale;
    this.y = (height + above - below) / 2 - ((top + bottom) / 2) * this.stretch * this.scale;
  }

  zoom(factor, about) {
    this.scale *= factor;
    this.x = about.x + (this.x - about.x) * factor;
    this.y = about.y + (this.y - about.y) * factor;
  }

  pan(from, to) {
    this.x += to.x - from.x;
    this.y += to.y - from.y;
  }
}

// The median distance from a vertex to its nearest one.
function usualSpacing(vertices) {
  const nearest = (vertex) => Math.min(...vertices.map((other) => distance(vertex, other) || Infinity));
  const stride = Math.ceil(vertices.length / 100);
  const distances = vertices.filter((_, number) => number % stride === 0).map(nearest);
  return distances.sort((a, b) => a - b)[distances.length >> 1];
}

function distanceToSegment(point, a, b) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const along = clamp(((point.x - a.x) * dx + (point.y - a.y) * dy) / (dx * dx + dy * dy || 1), 0, 1);
  return distance(point, { x: a.x + along * dx, y: a.y + along * dy });
}
