// Mouse, pen and touch. A dragged vertex moves, unless it is dropped on another: then the two are joined.
// A finger that swipes up or down scrolls the page, unless it starts on a selected vertex or has rested first.
const DRAG_PIXELS = 5;
const DOUBLE_CLICK_MILLISECONDS = 400;
const HOLD_MILLISECONDS = 350; // shorter takes a slow swipe for a drag, longer makes each drag wait

function listenToPointer(canvas) {
  const { svg } = canvas;
  const fingers = new Map();
  let gesture = null;
  let lastClick = {};
  let touchesDrawing = false;

  function place(event) {
    const box = svg.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  function pinch(from, to, other) {
    const middle = (finger) => ({ x: (finger.x + other.x) / 2, y: (finger.y + other.y) / 2 });
    canvas.camera.pan(middle(from), middle(to));
    canvas.camera.zoom(distance(to, other) / distance(from, other) || 1, middle(to));
    canvas.steered();
  }

  function drag(from, to) {
    const { label, start, extending, holding, byFinger } = gesture;
    const editing = canvas.mode === "edit";
    if (editing && label !== undefined) canvas.dragged = dragOf(label, to);
    else if (editing && (extending || holding)) canvas.box = [start, to];
    else if (!byFinger) {
      canvas.camera.pan(from, to);
      return canvas.steered();
    }
    canvas.draw();
  }

  // One of several selected vertices takes the others along, and joins nothing.
  function dragOf(label, to) {
    const labels = canvas.selection.includes(label) ? canvas.selection : [label];
    const inSight = { x: clamp(to.x, 0, svg.clientWidth), y: clamp(to.y, 0, svg.clientHeight) };
    const grabbed = vertexNamed(canvas.graph, label);
    if (!grabbed) return null;
    if (canvas.isTimeline && labels.length === 1) {
      return { label, places: new Map([[label, withTimes(grabbed, canvas.camera.timesAfterDrag(grabbed, gesture.start, inSight))]]) };
    }
    const from = canvas.isTimeline ? gesture.start : canvas.camera.toScreen(grabbed);
    const places = canvas.shifted(labels, inSight.x - from.x, inSight.y - from.y);
    return { label, places, target: labels.length > 1 || !canvas.joinsByDragging ? undefined : canvas.vertexAt(to, label)?.label };
  }

  function drop({ label, target, places }) {
    canvas.dragged = null;
    if (target === undefined) canvas.move(places);
    else canvas.join(label, target);
  }

  function click({ label, start, extending }, time) {
    const repeated = label !== undefined && label === lastClick.label && time - lastClick.time < DOUBLE_CLICK_MILLISECONDS;
    lastClick = { label, time };
    if (canvas.mode === "pick" && label !== undefined) canvas.togglePick(label);
    if (canvas.mode === "view" && canvas.data.selectable) canvas.select(label === undefined ? [] : [label]);
    if (canvas.mode !== "edit") return;
    if (extending) return label !== undefined && canvas.toggleSelected(label);
    const edge = canvas.edgeAt(start);
    if (label !== undefined) canvas.select([label]);
    else if (edge) canvas.select([], edge.map((end) => end.label));
    else if (canvas.selectionKind) canvas.select([]);
    else canvas.addVertex(start);
    if (repeated) canvas.rename();
  }

  svg.onpointerdown = (event) => {
    if (event.button) return;
    canvas.finishRenaming(true);
    const start = place(event);
    svg.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, start);
    canvas.dragged = canvas.box = null;
    const [label, byFinger] = [canvas.vertexAt(start)?.label, event.pointerType === "touch"];
    gesture = fingers.size === 1 ? { start, label, byFinger, time: event.timeStamp, extending: event.shiftKey, moved: false } : null;
  };

  svg.onpointermove = (event) => {
    const [from, to] = [fingers.get(event.pointerId), place(event)];
    if (!from || (gesture && !gesture.moved && distance(gesture.start, to) < DRAG_PIXELS)) return;
    fingers.set(event.pointerId, to);
    if (fingers.size === 2) pinch(from, to, [...fingers.values()].find((finger) => finger !== to));
    else if (gesture) {
      const hasRested = event.timeStamp - gesture.time > HOLD_MILLISECONDS;
      gesture.holding ??= gesture.byFinger && canvas.mode === "edit" && (hasRested || canvas.selection.includes(gesture.label));
      gesture.moved = true;
      drag(from, to);
    }
  };

  svg.onpointerup = (event) => {
    if (canvas.dragged) drop(canvas.dragged);
    else if (canvas.box) canvas.select([...new Set([...canvas.selection, ...canvas.boxed])]);
    else if (gesture && !gesture.moved) click(gesture, event.timeStamp);
    svg.onpointercancel(event);
  };

  svg.onpointercancel = (event) => {
    fingers.delete(event.pointerId);
    gesture = canvas.dragged = canvas.box = null;
    canvas.draw();
  };

  const keepFromScrolling = (event) => (gesture?.holding || fingers.size > 1) && event.cancelable && event.preventDefault();
  // The mouse events that follow a tap would take the focus from the label's input.
  const keepFocus = (event) => touchesDrawing && canvas.mode === "edit" && event.cancelable && event.preventDefault();

  // A redraw removes the element under a finger. Some browsers keep reporting to that element, and others to the host.
  function followTouch(event) {
    const path = event.composedPath();
    touchesDrawing = path.includes(svg);
    for (const receiver of touchesDrawing ? [path[0], event.currentTarget] : []) {
      receiver.addEventListener("touchmove", keepFromScrolling, { passive: false });
      receiver.addEventListener("touchend", keepFocus);
    }
  }
  svg.getRootNode().host.addEventListener("touchstart", followTouch, { passive: false });
  svg.addEventListener("contextmenu", (event) => gesture?.byFinger && event.preventDefault());

  svg.onwheel = (event) => {
    if (canvas.mode !== "edit" && !event.ctrlKey) return; // the page scrolls
    event.preventDefault();
    canvas.camera.zoom(Math.exp(-clamp(event.deltaY, -60, 60) / 300), place(event));
    canvas.steered();
  };
}
