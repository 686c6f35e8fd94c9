// What a drawing of sites has besides the graph: a scale bar, and the circle that each chosen site keeps clear.
const SCALE_BAR_PIXELS = 50;

function circlesElement(vertices, radii, camera) {
  const circle = (vertex) => {
    const [{ x, y }, [rx, ry]] = [camera.toScreen(vertex), radii[vertex.number].map((radius) => radius * camera.scale)];
    return svgElement("ellipse", { cx: x, cy: y, rx, ry, fill: vertex.style.disc, stroke: vertex.style.disc });
  };
  return svgElement("g", { class: "circles" }, ...vertices.filter((vertex) => vertex.style.disc && radii[vertex.number]).map(circle));
}

function scaleBarElement(unit, camera, height) {
  const length = roundNumberFrom(SCALE_BAR_PIXELS / camera.scale);
  const pixels = length * camera.scale;
  const bar = svgElement("path", { d: `M10,${height - 12}v5h${pixels}v-5` });
  const words = svgElement("text", { x: 10 + pixels / 2, y: height - 17 }, `${length.toLocaleString("en", { maximumSignificantDigits: 1 })} ${unit}`);
  return svgElement("g", { class: "ruler scale-bar" }, bar, words);
}
