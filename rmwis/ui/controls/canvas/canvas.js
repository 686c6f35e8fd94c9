// One canvas: its state and its actions. The mode is "view", "pick" (click a set) or "edit".
const ROOM_FOR_NOTES = 70; // pixels between neighbours
const IS_TOUCH_SCREEN = matchMedia("(pointer: coarse)").matches;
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
  prefersGraph = false; // to the timeline, for bookings
  selection = []; // labels of vertices
  selectedEdge = []; // the labels of its ends, or none
  box = null; // two corners on the screen, while vertices are being selected with it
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
    Object.assign(this, { data, mode: data.mode });
    const kind = data.sites ? "map" : !data.bookings ? "graph" : this.prefersGraph ? "bookings" : "timeline";
    const isNewKind = kind !== this.frame.dataset.kind || data.bookings?.clock !== before?.bookings?.clock;
    this.frame.dataset.kind = kind;
    this.graph = graphFrom(data, this.isTimeline);
    if (isNewKind) this.camera = this.isTimeline ? new TimeCamera(data.bookings.clock) : new Camera();
    this.toServer = send;
    this.send = (message) => {
      this.reported = this.report;
      send({ ...message, ...this.reported });
    };
    this.frame.style.height = data.height;
    this.frame.dataset.mode = data.mode;
    this.part("legend").replaceChildren(...(data.legend ? legendEntries(data) : []));
    if (data.mode === "pick" && before?.subject !== data.subject) this.picked = new Set(data.picked);
    if (data.mode === "edit") this.catchUp();
    const viewOf = (shown) => shown?.view ?? String([shown?.positions, shown?.bookings?.times]);
    if (viewOf(before) === viewOf(data) && !isNewKind) this.draw();
    else {
      Object.assign(this, { selection: [], selectedEdge: [], warning: "" });
      this.fit();
    }
  }

  get isTimeline() {
    return this.frame.dataset.kind === "timeline";
  }

  switchView() {
    this.prefersGraph = !this.prefersGraph;
    this.update(this.data, this.toServer);
  }

  catchUp() {
    this.stopFollowing ??= followPointing("canvas", (label) => {
      this.pointedAt = label;
      this.draw();
    });
    this.warning = outbox.receive(this.data.receipt, "canvas").at(-1)?.reason ?? this.warning;
    for (const edit of outbox.edits) preview(this.graph, edit);
  }

  close() {
    clearTimeout(this.reporting);
    this.stopFollowing?.();
    this.resizes.disconnect();
  }

  draw() {
    const { graph, camera, dragged, data } = this;
    const named = (label) => vertexNamed(graph, label);
    this.selection = this.selection.filter(named);
    if (!edgeBetween(graph, ...this.selectedEdge.map(named))) this.selectedEdge = [];
    const joining = dragged?.target === undefined ? [] : [dragged.label, dragged.target];
    const shown = (vertex) => {
      if (dragged?.places.has(vertex.label) && !joining.length) return { ...vertex, ...dragged.places.get(vertex.label) };
      if (this.mode !== "pick" || this.picked.has(vertex.number) === data.picked.includes(vertex.number)) return vertex;
      return { ...vertex, style: this.picked.has(vertex.number) ? data.pickedStyle : {} };
    };
    const lines = (edges, attributes) => edgesElement(edges.map((edge) => edge.map(shown)), camera, attributes);
    const pair = (labels) => (labels.length === 2 && labels.every(named) ? [labels.map(named)] : []);
    const highlighted = [...this.selection, ...this.boxed, this.firstEnd, this.pointedAt, ...joining];
    const crowd = Math.sqrt(graph.edges.length);
    const withNotes = !data.notesIfRoom || camera.room > ROOM_FOR_NOTES;
    const vertices = graph.vertices.map(shown).sort((a, b) => isChosen(a) - isChosen(b)); // the chosen ones on top
    if (this.isTimeline) camera.fitLanes(vertices);
    this.svg.replaceChildren(
      ...(data.sites ? [circlesElement(vertices, data.sites.radii, camera)] : []),
      ...(this.isTimeline && camera.height ? [axisElement(camera, this.svg.clientWidth)] : []),
      lines(graph.edges, { class: "edges", "stroke-width": clamp(25 / crowd, 0.25, 1.8), opacity: clamp(35 / crowd, 0.35, 1) }),
      lines(graph.alertEdges, { class: "edges", "stroke-width": 3.5, style: `stroke: ${data.alertColour}` }),
      lines(pair(this.selectedEdge), { class: "edges chosen" }),
      lines(pair(joining), { class: "edges planned" }),
      ...vertices.map((vertex) => vertexElement(vertex, camera, highlighted.includes(vertex.label), withNotes)),
      ...(this.isTimeline ? [] : [chosenLabelsElement(vertices, camera)]),
      ...(data.sites ? [scaleBarElement(data.sites.unit, camera, this.svg.clientHeight)] : []),
    );
    if (this.box) this.svg.append(boxElement(...this.box));
    if (!graph.vertices.length) {
      const noun = data.sites ? "site" : data.bookings ? "booking" : "vertex";
      const words = this.mode === "edit" ? `Click anywhere to add the first ${noun}` : "The graph is empty";
      this.svg.append(svgElement("text", { class: "empty", x: "50%", y: "50%" }, words));
    }
    this.frame.dataset.selection = this.mode === "edit" ? this.selectionKind : "";
    this.frame.dataset.fitted = this.followsSize;
    this.frame.dataset.unsent = this.mode === "edit" ? outbox.edits.length : 0;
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
      if (isNews() && !this.dragged) this.send(outbox.message());
      this.frame.dataset.reporting = false;
    }, SELECTION_MILLISECONDS);
    this.frame.dataset.reporting = Boolean(isNews());
  }

  get hint() {
    if (this.firstEnd) return "Select the other end with the arrow keys, then press E.";
    const booking = this.isTimeline && (this.dragged?.places.get(this.dragged.label) ?? this.selectedVertex);
    if (booking) return `${shortened(booking.label)}: ${this.camera.spanText(booking)}.${this.mode === "edit" ? " Drag it, or one of its ends." : ""}`;
    if (this.frame.dataset.kind === "bookings" && !this.selectionKind && this.mode === "edit") return "Bookings that overlap are joined.";
    if (this.mode !== "edit" || !this.selectionKind) return (IS_TOUCH_SCREEN && this.data.touchHint) || this.data.hint;
    const named = [...this.selection, ...this.selectedEdge].map(shortened).join(" – ");
    const what = this.selectionKind === "several" ? `${this.selection.length} vertices. Drag one to move all` : named;
    if (IS_TOUCH_SCREEN && this.selectedVertex) return `Selected: ${what}. Drag to move${this.joinsByDragging ? " or join" : ""} it.`;
    return `Selected: ${what}. ${IS_TOUCH_SCREEN ? "Tap" : "Click"} an empty spot to let go.`;
  }

  // A site or a booking may well be dropped on another.
  get joinsByDragging() {
    return !this.data.sites && !this.isTimeline;
  }

  get selectionKind() {
    return this.selectedEdge.length ? "edge" : (["", "vertex"][this.selection.length] ?? "several");
  }

  get boxed() {
    const isInside = (point) => ["x", "y"].every((axis) => (point[axis] - this.box[0][axis]) * (point[axis] - this.box[1][axis]) <= 0);
    return this.box ? this.graph.vertices.filter((vertex) => isInside(this.camera.toScreen(vertex))).map(({ label }) => label) : [];
  }

  get selectedVertex() {
    return this.selection.length === 1 ? vertexNamed(this.graph, this.selection[0]) : undefined;
  }

  get centre() {
    return { x: this.svg.clientWidth / 2, y: this.svg.clientHeight / 2 };
  }

  vertexAt(point, except) {
    const away = (vertex) => (vertex.label === except ? Infinity : this.camera.distanceTo(vertex, point));
    return cheapest(this.graph.vertices, away, this.camera.radius + 6);
  }

  edgeAt(point) {
    return cheapest(this.graph.edges, (edge) => distanceToSegment(point, ...edge.map(this.camera.toScreen)), 7);
  }

  toggleSelected(label) {
    this.select(this.selection.includes(label) ? this.selection.filter((other) => other !== label) : [...this.selection, label]);
  }

  select(labels, edge = []) {
    [this.selection, this.selectedEdge] = [labels, edge];
    this.followsSize = false; // the legend may grow, and the vertex must stay under the pointer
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
    outbox.add("canvas", name, details, this.send);
    this.warn("");
  }

  // By label, where these vertices would be after a shift by so many pixels.
  shifted(labels, dx, dy) {
    const placeOf = (label) => {
      const vertex = vertexNamed(this.graph, label);
      const { x, y } = this.camera.toScreen(vertex);
      if (this.isTimeline) return withTimes(vertex, this.camera.timesAfterDrag(vertex, { x }, { x: x + dx }));
      return this.camera.toGraph({ x: x + dx, y: y + dy });
    };
    return new Map(labels.map((label) => [label, placeOf(label)]));
  }

  move(places) {
    this.edit("together", ...[...places].map(([label, { x, y, times }]) => (times ? ["setTimes", label, ...times] : ["moveVertex", label, x, y])));
  }

  addVertex(point) {
    const { mostVertices } = this.data;
    if (this.graph.vertices.length >= mostVertices) return this.warn(`The canvas holds up to ${mostVertices} vertices.`);
    let number = 1;
    while (vertexNamed(this.graph, String(number))) number++;
    if (this.isTimeline) {
      const start = this.camera.snapped(this.camera.timeAt(point));
      this.edit("addBooking", String(number), start, tidy(start + this.camera.step(40)));
    } else if (this.data.bookings) return this.warn("A booking needs a start and an end. Add it on the timeline.");
    else this.edit("addVertex", String(number), ...Object.values(this.camera.toGraph(point)));
    return String(number);
  }

  join(...labels) {
    const { mostEdges } = this.data;
    if (this.isTimeline) return this.warn("Bookings are joined where they overlap. Graph lets you edit edges.");
    if (edgeBetween(this.graph, ...labels.map((label) => vertexNamed(this.graph, label)))) this.select([], labels);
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
    if (this.selectedEdge.length) this.edit("removeEdge", ...this.selectedEdge);
    else if (this.selection.length) this.edit("together", ...this.selection.map((label) => ["removeVertex", label]));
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
    this.camera.fit(this.graph.vertices, this.svg.clientWidth, this.svg.clientHeight, this.data);
    this.draw();
  };
}

function show(root, data, send) {
  const frame = root.querySelector(".frame");
  frame.canvas ??= new Canvas(root);
  frame.canvas.update(data, send);
  return () => frame.canvas.close();
}
