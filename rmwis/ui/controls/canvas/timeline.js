// Bookings as bars on a time axis. A booking's x is its middle, and its y the number of its lane.
const AXIS_PIXELS = 26;
const HANDLE_PIXELS = 9;
const DAY = 1440;
const MINUTE_STEPS = [1, 5, 15, 30, 60, 120, 180, 360, 720, DAY, 2 * DAY, 7 * DAY, 28 * DAY];

const withTimes = (vertex, [start, end]) => ({ ...vertex, times: [start, end], x: (start + end) / 2 });

class TimeCamera extends Camera {
  constructor(clock) {
    super();
    this.clock = clock;
  }

  get laneHeight() {
    return this.stretch * this.scale;
  }

  get radius() {
    return clamp(0.4 * this.laneHeight, 1, 22 * this.size);
  }

  fit(vertices, width, height) {
    const times = vertices.flatMap((vertex) => vertex.times);
    const [first, last] = times.length ? [Math.min(...times), Math.max(...times)] : [8 * 60, 18 * 60];
    this.size = clamp(Math.min(width, height) / 540, 1, 1.4);
    this.scale = Math.max(width - 60, 20) / (last - first || 1);
    this.x = 30 - first * this.scale;
    this.height = height;
    this.fitLanes(vertices);
  }

  // One lane stays free, to click a new booking into.
  fitLanes(vertices) {
    const lanes = Math.max(0, ...vertices.map((vertex) => vertex.y)) + 2;
    this.stretch = clamp((this.height - AXIS_PIXELS) / lanes, 1, 64 * this.size) / this.scale;
    this.y = AXIS_PIXELS + this.laneHeight / 2;
  }

  zoom(factor, about) {
    super.zoom(factor, { x: about.x, y: this.y });
    this.stretch /= factor;
  }

  pan(from, to) {
    super.pan(from, { x: to.x, y: from.y });
  }

  // The shortest round length of time that takes at least so many pixels.
  step(pixels) {
    const least = pixels / this.scale;
    if (this.clock === "number") return roundNumberFrom(least);
    return MINUTE_STEPS.find((step) => step >= least) ?? DAY * roundNumberFrom(least / DAY);
  }

  snapped(time) {
    const step = this.step(5);
    return tidy(Math.round(time / step) * step);
  }

  timeAt({ x }) {
    return (x - this.x) / this.scale;
  }

  distanceTo(vertex, point) {
    const { x, y } = this.toScreen(vertex);
    const half = ((vertex.times[1] - vertex.times[0]) * this.scale) / 2;
    return Math.max(Math.abs(point.x - x) - half + this.radius, Math.abs(point.y - y));
  }

  // A bar's start and end after a drag. Near one of its ends, only that end moves.
  timesAfterDrag({ times: [start, end] }, from, to) {
    const [grabbed, shift] = [this.timeAt(from), (to.x - from.x) / this.scale];
    const handle = Math.min((IS_TOUCH_SCREEN ? 2 : 1) * HANDLE_PIXELS / this.scale, (end - start) / 3);
    if (grabbed > end - handle) return [start, Math.max(this.snapped(end + shift), tidy(start + this.step(5)))];
    if (grabbed < start + handle) return [Math.min(this.snapped(start + shift), tidy(end - this.step(5))), end];
    const moved = this.snapped(start + shift);
    return [moved, tidy(moved + end - start)];
  }

  timeText(time, isShort = false) {
    if (this.clock === "number") return String(tidy(time));
    const [, day, hour] = new Date(Math.round(time) * 60_000).toISOString().match(/(.*)T(\d\d:\d\d)/);
    if (this.clock === "time") return hour;
    return isShort ? (hour === "00:00" ? day : hour) : `${day} ${hour}`;
  }

  spanText({ times }) {
    return times.map((time) => this.timeText(time)).join(" to ");
  }
}

function axisElement(camera, width) {
  const step = camera.step(camera.clock === "date" ? 80 : 52);
  const parts = [];
  for (let tick = Math.ceil(camera.timeAt({ x: 16 }) / step); tick * step < camera.timeAt({ x: width - 16 }); tick++) {
    const { x } = camera.toScreen({ x: tick * step, y: 0 });
    parts.push(svgElement("path", { d: `M${x},${AXIS_PIXELS - 4}V${camera.height}` }));
    parts.push(svgElement("text", { x, y: 11 }, camera.timeText(tick * step, true)));
  }
  return svgElement("g", { class: "ruler axis" }, ...parts);
}

function barShapes({ label, note, style, times: [start, end] }, { scale, radius, size }, highlighted) {
  const half = Math.max(((end - start) * scale) / 2, 1.5);
  const bar = (margin, attributes) =>
    svgElement("rect", { x: -half - margin, y: -radius - margin, width: 2 * (half + margin), height: 2 * (radius + margin), ...attributes });
  const [fill, rx] = [style.disc || style.square, style.square ? 0 : Math.min(radius, 8)];
  const fontSize = clamp(1.5 * radius, 9, 13 * size);
  const room = Math.floor((2 * half - 4) / (0.58 * fontSize));
  const name = [...`${style.badge ?? ""} ${label}`.trim()];
  const lines = [name.length <= room ? name.join("") : room > 2 ? name.slice(0, room - 1).join("") + "…" : ""];
  if (note && note.length <= 1.2 * room && radius > fontSize) lines.push(note);
  const line = (text, row) => {
    const y = (row - (lines.length - 1) / 2) * 1.15 * fontSize;
    return svgElement("text", { class: row ? "" : "inside", style: inkOn(style), y, "font-size": fontSize - row }, text);
  };
  return [
    ...(highlighted ? [bar(5, { class: "halo", rx: 8 })] : []),
    bar(0, fill ? { fill, rx, class: "bar" } : { class: "hollow", rx }),
    ...(style.ring ? [bar(3, { class: "ring", stroke: style.ring, rx })] : []),
    ...(radius >= 5 || fill ? lines.map(line) : []),
  ];
}
