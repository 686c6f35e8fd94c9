// Everything that the pointer can do, from the keyboard.
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const NUDGE_PIXELS = 15;

function listenToKeys(canvas) {
  function selectToward([dx, dy]) {
    const from = canvas.selectedVertex;
    const cost = (to) => {
      const ahead = (to.x - from.x) * dx + (to.y - from.y) * dy;
      return ahead > 0 ? distance(from, to) ** 2 / ahead : Infinity;
    };
    const next = from ? cheapest(canvas.graph.vertices, cost, Infinity) : canvas.graph.vertices[0];
    if (next) canvas.select([next.label]);
  }

  function nudge([dx, dy]) {
    canvas.move(canvas.shifted(canvas.selection, NUDGE_PIXELS * dx, NUDGE_PIXELS * dy));
  }

  function addAtFreeSpot() {
    const spotAt = (turn) => {
      const reach = 16 * Math.sqrt(turn);
      return { x: canvas.centre.x + reach * Math.cos(2.4 * turn), y: canvas.centre.y + reach * Math.sin(2.4 * turn) };
    };
    const isTaken = (spot) => canvas.graph.vertices.some((vertex) => canvas.camera.distanceTo(vertex, spot) < 4 * canvas.camera.radius);
    let turn = 0;
    while (isTaken(spotAt(turn))) turn++;
    const label = canvas.addVertex(spotAt(turn));
    if (label) canvas.select([label]);
  }

  function markEnd() {
    const [first, second] = [vertexNamed(canvas.graph, canvas.firstEnd), canvas.selectedVertex];
    canvas.firstEnd = first ? null : second?.label;
    if (!first || !second || first === second) canvas.draw();
    else if (edgeBetween(canvas.graph, first, second)) canvas.edit("removeEdge", first.label, second.label);
    else canvas.join(first.label, second.label);
  }

  function actionFor(event) {
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    const editing = canvas.mode === "edit";
    if (editing && key === "a" && (event.ctrlKey || event.metaKey)) return () => canvas.select(canvas.graph.vertices.map(({ label }) => label));
    if (event.ctrlKey || event.metaKey) return editing && historyKey(event) && (() => canvas.edit(historyKey(event)));
    if (ARROWS[key]) return () => (editing && event.shiftKey && canvas.selection.length ? nudge : selectToward)(ARROWS[key]);
    const escape = () => {
      canvas.firstEnd = null;
      canvas.select([]);
    };
    const pick = () => canvas.selectedVertex && canvas.togglePick(canvas.selectedVertex.label);
    const { zoomIn, zoomOut, fit, rename, remove } = canvas;
    const byMode = {
      edit: { n: addAtFreeSpot, e: markEnd, Enter: rename, F2: rename, Delete: remove, Backspace: remove },
      pick: { Enter: pick, " ": pick },
    };
    return { "+": zoomIn, "=": zoomIn, "-": zoomOut, 0: fit, Escape: escape, ...byMode[canvas.mode] }[key];
  }

  canvas.svg.onkeydown = (event) => {
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  };

  canvas.input.onkeydown = (event) => {
    event.stopPropagation(); // Streamlit takes some plain letters for shortcuts
    if (event.key !== "Enter" && event.key !== "Escape") return;
    canvas.finishRenaming(event.key === "Enter");
    canvas.svg.focus();
  };
  canvas.input.onkeyup = (event) => event.stopPropagation();
  canvas.input.onblur = () => canvas.finishRenaming(true);
}
