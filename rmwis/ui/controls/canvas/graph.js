// The graph as the browser holds it, with the edits that the server has yet to acknowledge.
function graphFrom(data, asTimeline) {
  const sharing = new Map();
  const vertices = data.labels.map((label, number) => {
    const [x, y] = data.positions[number];
    const vertex = { label, number, x, y, style: data.styles[data.marks[number]], note: data.notes?.[number] ?? "" };
    if (asTimeline) return withTimes({ ...vertex, y: data.bookings.lanes[number] }, data.bookings.times[number]);
    sharing.set(`${x} ${y}`, (sharing.get(`${x} ${y}`) ?? -1) + 1);
    return { ...vertex, aside: sharing.get(`${x} ${y}`) }; // vertices at one place are drawn side by side
  });
  if (asTimeline) return { vertices, edges: [], alertEdges: [], isTimeline: true };
  const ends = (pairs) => pairs.map(([u, v]) => [vertices[u], vertices[v]]);
  return { vertices, edges: ends(data.edges), alertEdges: ends(data.alertEdges) };
}

const vertexNamed = (graph, label) => graph.vertices.find((vertex) => vertex.label === label);
const edgeBetween = (graph, a, b) => graph.edges.find((edge) => edge.includes(a) && edge.includes(b));

// Shows an edit ahead of the server, whose graph then replaces this one. Undo, redo and layout wait for it.
function preview(graph, { name, details }) {
  if (name === "together") return details.forEach(([name, ...details]) => preview(graph, { name, details }));
  const [label, ...rest] = details;
  const vertex = vertexNamed(graph, label);
  if (!vertex) {
    if (name === "addVertex" && !graph.isTimeline) graph.vertices.push({ label, x: rest[0], y: rest[1], style: {}, note: "" });
    const freeLane = Math.max(-1, ...graph.vertices.map(({ y }) => y)) + 1;
    if (name === "addBooking" && graph.isTimeline) graph.vertices.push(withTimes({ label, y: freeLane, style: {}, note: "" }, rest));
    return;
  }
  const other = vertexNamed(graph, rest[0]);
  if (name === "moveVertex") [vertex.x, vertex.y] = rest;
  if (name === "setTimes" && vertex.times) Object.assign(vertex, withTimes(vertex, rest));
  if (name === "renameVertex") vertex.label = rest[0];
  if (name === "addEdge" && other) graph.edges.push([vertex, other]);
  if (name === "removeEdge") graph.edges = graph.edges.filter((edge) => !edge.includes(vertex) || !edge.includes(other));
  if (name === "removeVertex") {
    graph.vertices = graph.vertices.filter((kept) => kept !== vertex);
    graph.edges = graph.edges.filter((edge) => !edge.includes(vertex));
  }
}
