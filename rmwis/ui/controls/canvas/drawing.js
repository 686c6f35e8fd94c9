// Turns the graph into SVG. Labels only ever become text nodes.
const LEAST_LABELLED_RADIUS = 7;
const ROOM_FOR_NAMES = 36; // pixels between neighbours
const fitsInside = (label) => [...label].length <= 3;
const linesOf = (note) => (note ? note.split("\n") : []);
const shortened = (label) => ([...label].length > 20 ? [...label].slice(0, 13).join("") + "…" + [...label].slice(-6).join("") : label);
const isChosen = ({ style }) => Boolean(style.disc || style.square);
const inkOn = (style) => (style.disc ? "fill: #fff" : style.square ? "fill: #1c2733" : "");

function svgElement(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function markShapes({ disc, square, ring, badge }, radius) {
  const shapes = [];
  if (square) {
    const half = disc ? 1.1 * radius : 0.94 * radius;
    shapes.push(svgElement("rect", { x: -half, y: -half, width: 2 * half, height: 2 * half, rx: half / 4, fill: square }));
  }
  if (disc) shapes.push(svgElement("circle", { r: square ? 0.86 * radius : radius, fill: disc }));
  if (!disc && !square) shapes.push(svgElement("circle", { r: 0.95 * radius, class: "hollow" }));
  if (ring) shapes.push(svgElement("circle", { r: 1.3 * radius, class: "ring", stroke: ring }));
  if (badge && radius > 8) shapes.push(svgElement("text", { x: 1.1 * radius, y: -radius, class: "badge" }, badge));
  return shapes;
}

function vertexTexts({ label, note, style }, { radius, fontSize, room, size, noteScale }) {
  const texts = [];
  const below = linesOf(note).map((line) => ["note", line, Math.max(noteScale * fontSize, 11)]);
  if (fitsInside(label)) {
    const height = Math.min(15 * size, radius * (label.length > 2 ? 0.95 : 1.2));
    texts.push(svgElement("text", { class: "inside", style: inkOn(style), "font-size": height }, label));
  } else if (room > ROOM_FOR_NAMES) below.unshift(["outside", shortened(label), fontSize]);
  const place = (row) => (style.ring ? 1.17 : 1) * radius + (0.8 + 1.07 * row) * fontSize;
  const lines = below.map(([name, line, height], row) => svgElement("text", { class: name, y: place(row), "font-size": height }, line));
  const backings = below.flatMap(([name, line, height], row) => (name === "note" ? [backing(line, place(row), height)] : []));
  return texts.concat(backings, lines.reverse()); // reversed, so that a line's margin does not cover the one above it
}

// An edge would show between the letters, and "1 · 2" would read as "1 | 2". It is a little narrower than the text.
function backing(line, y, height) {
  const width = 0.35 * height * line.length;
  return svgElement("rect", { class: "backing", x: -width / 2, y: y - 0.6 * height, width, height: 1.2 * height });
}

function discShapes(vertex, camera, highlighted) {
  const { radius } = camera;
  return [
    ...(highlighted ? [svgElement("circle", { r: radius + 9, class: "halo" })] : []),
    ...markShapes(vertex.style, radius),
    ...(radius >= LEAST_LABELLED_RADIUS ? vertexTexts(vertex, camera) : []),
  ];
}

function vertexElement(vertex, camera, highlighted, withNote) {
  const { x, y } = camera.toScreen(vertex);
  const facts = [vertex.label, vertex.times && camera.spanText(vertex), vertex.style.legend, vertex.note];
  return svgElement(
    "g",
    { class: "vertex", transform: `translate(${x} ${y})`, "data-label": vertex.label, "data-mark": vertex.style.legend ?? "" },
    svgElement("title", {}, facts.filter(Boolean).join("\n")),
    ...(vertex.times ? barShapes : discShapes)(withNote ? vertex : { ...vertex, note: "" }, camera, highlighted),
  );
}

// Where vertices are too small for labels, the chosen ones keep theirs. One that would cover another waits for a zoom.
function chosenLabelsElement(vertices, camera) {
  const isUnlabelled = ({ label }) => camera.radius < LEAST_LABELLED_RADIUS || (!fitsInside(label) && camera.room <= ROOM_FOR_NAMES);
  const placed = [];
  for (const vertex of vertices.filter(isChosen).filter(isUnlabelled)) {
    const [{ x, y }, text] = [camera.toScreen(vertex), shortened(vertex.label)];
    const isFree = (at) => placed.every((other) => Math.abs(other.y - at) > 11 || Math.abs(other.x - x) > 3.6 * (other.text.length + text.length));
    const free = [y + camera.radius + 7, y - camera.radius - 7].find(isFree);
    if (free !== undefined) placed.push({ x, y: free, text });
  }
  return svgElement("g", { class: "labels" }, ...placed.map(({ x, y, text }) => svgElement("text", { class: "outside", x, y }, text)));
}

function edgesElement(edges, camera, attributes) {
  const point = (vertex) => Object.values(camera.toScreen(vertex)).map((value) => value.toFixed(1));
  return svgElement("path", { d: edges.map(([a, b]) => `M${point(a)}L${point(b)}`).join(""), ...attributes });
}

function boxElement(from, to) {
  return svgElement("path", { class: "box", d: `M${from.x},${from.y}H${to.x}V${to.y}H${from.x}Z` });
}

function symbolWithWords(shapes, words) {
  const entry = document.createElement("span");
  entry.append(svgElement("svg", { width: 20, height: 20, viewBox: "-20 -20 40 40" }, ...shapes), words);
  return entry;
}

// Some badges say the same on any mark, and so have an entry of their own.
function legendEntries({ styles, badgeLegends, alertEdges, alertLegend, alertColour }) {
  const marks = new Map(styles.map((style) => [style.legend, style.badge in badgeLegends ? { ...style, badge: "" } : style]));
  marks.delete("");
  const alertLine = svgElement("path", { d: "M-18,0H18", stroke: alertColour, "stroke-width": 7 });
  return [
    ...[...marks].map(([words, style]) => symbolWithWords(markShapes(style, 14), words)),
    ...Object.entries(badgeLegends).map(([badge, words]) => symbolWithWords([svgElement("text", { class: "badge" }, badge)], words)),
    ...(alertLegend && alertEdges.length ? [symbolWithWords([alertLine], alertLegend)] : []),
  ];
}
