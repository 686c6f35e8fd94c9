// One canvas: its state and its actions. The mode is "view", "pick" (click a set) or "edit".
const ROOM_FOR_NOTES = 70; // pixels between neighbours
const SELECTION_MILLISECONDS = 120; // longer spares the server while arrow keys repeat, shorter answers a click sooner

function cheapest(items, cost, limit) {
  let best;
  for (const item of items) {
    const price = cost(item);
    if (price < limit) [best, limit] = [item, price];
  }
  return best;
}

class Canvas {
  camera = new Camera();
  selection = []; // the label of a vertex, or the two of an edge
  firstEnd = null; // of an edge that the keyboard is making
  dragged = null;
  renaming = null;
  warning = "";
  followsSize = true; // until the visitor takes over, even a small change of the frame's size fits the graph again

  constructor(root) {
    this.part = (name) => root.querySelector(`.${name}`);
    [this.frame, this.svg, this.input] = ["frame", "drawing", "rename"].map(this.part);
    for (const button of root.querySelectorAll("button")) {
      button.onclick = () => {
        this.svg.focus({ preventScroll: true });
        this[button.dataset.action]();
      };
    }
    listenToPointer(this);
    listenToKeys(this);
    this.resizes = new ResizeObserver(([{ contentRect }]) => {
      if (this.followsSize || Math.abs(contentRect.width - this.width) > 40) this.fit();
      this.width = contentRect.width;
    });
    this.resizes.observe(this.part("stage"));
  }

  update(data, send) {
    const before = this.data;
    Object.assign(this, { data, mode: data.mode, graph: graphFrom(data) });
    this.send = (message) => {
      this.reported = this.report;
      send({ ...message, ...this.reported });
    };
    this.frame.style.height = data.height;
    this.frame.dataset.mode = data.mode;
    this.part("legend").replaceChildren(...data.styles.filter((style) => data.legend && style.legend).map(legendEntry));
    if (data.mode === "pick" && before?.subject !== data.subject) this.picked = new Set(data.picked);
    if (data.mode === "edit") this.catchUp();
    const viewOf = (shown) => shown?.view ?? String(shown?.positions);
    if (viewOf(before) === viewOf(data)) this.draw();
    else {
      Object.assign(this, { selection: [], warning: "" });
      this.fit();
    }
  }

  catchUp() {
    this.outbox ??= new Outbox("canvas");
    this.stopFollowing ??= followPointing("canvas", (label) => {
      this.pointedAt = label;
      this.draw();
    });
    this.warning = this.outbox.receive(this.data.receipt, this.send).at(-1)?.reason ?? this.warning;
    for (const edit of this.outbox.edits) preview(this.graph, edit);
  }

  close() {
    this.outbox?.close();
    clearTimeout(this.reporting);
    this.stopFollowing?.();
    this.resizes.disconnect();
  }

  draw() {
    const { graph, camera, dragged, data } = this;
    const named = (label) => vertexNamed(graph, label);
    if (!this.selection.every(named)) this.selection = [];
    const joining = dragged?.target === undefined ? [] : [dragged.label, dragged.target];
    const shown = (vertex) => {
      if (vertex.label === dragged?.label && !joining.length) return { ...vertex, ...dragged.place };
      if (this.mode !== "pick" || this.picked.has(vertex.number) === data.picked.includes(vertex.number)) return vertex;
      return { ...vertex, style: this.picked.has(vertex.number) ? data.pickedStyle : {} };
    };
    const lines = (edges, attributes) => edgesElement(edges.map((edge) => edge.map(shown)), camera, attributes);
    const pair = (labels) => (labels.length === 2 && labels.every(named) ? [labels.map(named)] : []);
    const highlighted = [this.selectedVertex?.label, this.firstEnd, this.pointedAt, ...joining];
    const crowd = Math.sqrt(graph.edges.length);
    const withNotes = !data.notesIfRoom || camera.room > ROOM_FOR_NOTES;
    this.svg.replaceChildren(
      lines(graph.edges, { class: "edges", "stroke-width": clamp(25 / crowd, 0.25, 1.8), opacity: clamp(35 / crowd, 0.35, 1) }),
      lines(graph.alertEdges, { class: "edges", "stroke-width": 3.5, style: `stroke: ${data.alertColour}` }),
      lines(pair(this.selection), { class: "edges chosen" }),
      lines(pair(joining), { class: "edges planned" }),
      ...graph.vertices.map((vertex) => vertexElement(shown(vertex), camera, highlighted.includes(vertex.label), withNotes)),
    );
    if (!graph.vertices.length) {
      const words = this.mode === "edit" ? "Click anywhere to add the first vertex" : "The graph is empty";
      this.svg.append(svgElement("text", { class: "empty", x: "50%", y: "50%" }, words));
    }
    this.frame.dataset.selection = this.mode === "edit" ? ["", "vertex", "edge"][this.selection.length] : "";
    this.frame.dataset.unsent = this.outbox?.edits.length ?? 0;
    this.part("hint").textContent = this.warning || this.hint;
    this.part("hint").classList.toggle("warning", Boolean(this.warning));
    if (data.selectable) this.reportSelection();
  }

  // What every message says besides its own content.
  get report() {
    return { selected: this.selectedVertex?.label, view: this.data.view };
  }

  // An edit carries the selection along, so only a selection that has changed by itself costs a run.
  reportSelection() {
    const isNews = () => this.report.selected !== this.reported?.selected || (this.report.selected && this.report.view !== this.reported.view);
    clearTimeout(this.reporting);
    this.reporting = setTimeout(() => {
      if (isNews() && !this.dragged) this.send(this.outbox?.message());
      this.frame.dataset.reporting = false;
    }, SELECTION_MILLISECONDS);
    this.frame.dataset.reporting = Boolean(isNews());
  }

  get hint() {
    if (this.firstEnd) return "Select the other end with the arrow keys, then press E.";
    if (this.mode !== "edit" || !this.selection.length) return this.data.hint;
    return `Selected: ${this.selection.map(shortened).join(" – ")}. Click an empty spot to let go.`;
  }

  get selectedVertex() {
    return this.selection.length === 1 ? vertexNamed(this.graph, this.selection[0]) : undefined;
  }

  get centre() {
    return { x: this.svg.clientWidth / 2, y: this.svg.clientHeight / 2 };
  }

  vertexAt(point, except) {
    const away = (vertex) => (vertex.label === except ? Infinity : distance(this.camera.toScreen(vertex), point));
    return cheapest(this.graph.vertices, away, this.camera.radius + 6);
  }

  edgeAt(point) {
    return cheapest(this.graph.edges, (edge) => distanceToSegment(point, ...edge.map(this.camera.toScreen)), 7);
  }

  select(labels) {
    this.selection = labels;
    if (this.mode === "edit") pointAt("canvas", this.selectedVertex?.label);
    this.warn("");
  }

  warn(warning) {
    this.warning = warning;
    this.draw();
  }

  edit(name, ...details) {
    this.followsSize = false;
    preview(this.graph, { name, details });
    this.outbox.add(name, details);
    this.warn("");
  }

  addVertex(point) {
    const { mostVertices } = this.data;
    if (this.graph.vertices.length >= mostVertices) return this.warn(`The canvas holds up to ${mostVertices} vertices.`);
    let number = 1;
    while (vertexNamed(this.graph, String(number))) number++;
    const { x, y } = this.camera.toGraph(point);
    this.edit("addVertex", String(number), x, y);
    return String(number);
  }

  join(...labels) {
    const { mostEdges } = this.data;
    if (edgeBetween(this.graph, ...labels.map((label) => vertexNamed(this.graph, label)))) this.select(labels);
    else if (this.graph.edges.length >= mostEdges) this.warn(`The canvas holds up to ${mostEdges} edges.`);
    else this.edit("addEdge", ...labels);
  }

  rename = () => {
    if (!this.selectedVertex) return;
    const { x, y } = this.camera.toScreen(this.selectedVertex);
    this.renaming = this.selectedVertex.label;
    Object.assign(this.input, { hidden: false, value: this.renaming });
    Object.assign(this.input.style, { left: `${clamp(x, 72, this.svg.clientWidth - 72)}px`, top: `${y}px` });
    this.input.focus();
    this.input.select();
  };

  finishRenaming(accepted) {
    const [old, label] = [this.renaming, this.input.value.trim()];
    this.renaming = null;
    this.input.hidden = true;
    if (old === null || !accepted || label === old) return;
    if (!label) return this.warn("A label cannot be empty.");
    if (vertexNamed(this.graph, label)) return this.warn(`There is already a vertex “${shortened(label)}”. Labels must be unique.`);
    this.selection = [label];
    this.edit("renameVertex", old, label);
  }

  remove = () => {
    const labels = this.selection.splice(0);
    if (labels.length) this.edit(labels.length === 1 ? "removeVertex" : "removeEdge", ...labels);
  };

  togglePick(label) {
    const { number } = vertexNamed(this.graph, label);
    if (!this.picked.delete(number)) this.picked.add(number);
    this.sendPicked();
  }

  sendPicked() {
    this.draw();
    this.send({ subject: this.data.subject, picked: [...this.picked] });
  }

  clear() {
    this.picked.clear();
    this.sendPicked();
  }

  steered() {
    this.followsSize = false;
    this.draw();
  }

  zoomBy(factor) {
    this.camera.zoom(factor, this.selectedVertex ? this.camera.toScreen(this.selectedVertex) : this.centre);
    this.steered();
  }

  zoomIn = () => this.zoomBy(1.25);
  zoomOut = () => this.zoomBy(0.8);
  layOut = () => this.edit("layOut");
  help = () => this.part("help").toggleAttribute("hidden");

  fit = () => {
    this.followsSize = true;
    this.camera.fit(this.graph.vertices, this.svg.clientWidth, this.svg.clientHeight);
    this.draw();
  };
}

function show(root, data, send) {
  const frame = root.querySelector(".frame");
  frame.canvas ??= new Canvas(root);
  frame.canvas.update(data, send);
  return () => frame.canvas.close();
}
