// Mouse, pen and touch. A dragged vertex moves, unless it is dropped on another: then the two are joined.
const DRAG_PIXELS = 5;
const DOUBLE_CLICK_MILLISECONDS = 400;

function listenToPointer(canvas) {
  const { svg, camera } = canvas;
  const fingers = new Map();
  let gesture = null;
  let lastClick = {};

  function place(event) {
    const box = svg.getBoundingClientRect();
    return { x: event.clientX - box.left, y: event.clientY - box.top };
  }

  function pinch(from, to, other) {
    camera.zoom(distance(to, other) / distance(from, other) || 1, other);
    canvas.steered();
  }

  function drag(from, to) {
    if (gesture.label === undefined || canvas.mode !== "edit") {
      camera.pan(from, to);
      return canvas.steered();
    }
    const target = canvas.vertexAt(to, gesture.label)?.label;
    const inSight = { x: clamp(to.x, 0, svg.clientWidth), y: clamp(to.y, 0, svg.clientHeight) };
    canvas.dragged = { label: gesture.label, target, place: camera.toGraph(inSight) };
    canvas.draw();
  }

  function drop({ label, target, place }) {
    canvas.dragged = null;
    if (target === undefined) canvas.edit("moveVertex", label, place.x, place.y);
    else canvas.join(label, target);
  }

  function click({ label, start }, time) {
    const repeated = label !== undefined && label === lastClick.label && time - lastClick.time < DOUBLE_CLICK_MILLISECONDS;
    lastClick = { label, time };
    if (canvas.mode === "pick" && label !== undefined) canvas.togglePick(label);
    if (canvas.mode === "view" && canvas.data.selectable) canvas.select(label === undefined ? [] : [label]);
    if (canvas.mode !== "edit") return;
    const edge = canvas.edgeAt(start);
    if (label !== undefined) canvas.select([label]);
    else if (edge) canvas.select(edge.map((end) => end.label));
    else if (canvas.selection.length) canvas.select([]);
    else canvas.addVertex(start);
    if (repeated) canvas.rename();
  }

  svg.onpointerdown = (event) => {
    if (event.button) return;
    canvas.finishRenaming(true);
    const start = place(event);
    svg.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, start);
    canvas.dragged = null;
    gesture = fingers.size === 1 ? { start, label: canvas.vertexAt(start)?.label, moved: false } : null;
  };

  svg.onpointermove = (event) => {
    const [from, to] = [fingers.get(event.pointerId), place(event)];
    if (!from || (gesture && !gesture.moved && distance(gesture.start, to) < DRAG_PIXELS)) return;
    fingers.set(event.pointerId, to);
    if (fingers.size === 2) pinch(from, to, [...fingers.values()].find((finger) => finger !== to));
    else if (gesture) {
      gesture.moved = true;
      drag(from, to);
    }
  };

  svg.onpointerup = (event) => {
    if (canvas.dragged) drop(canvas.dragged);
    else if (gesture && !gesture.moved) click(gesture, event.timeStamp);
    svg.onpointercancel(event);
  };

  svg.onpointercancel = (event) => {
    fingers.delete(event.pointerId);
    gesture = canvas.dragged = null;
    canvas.draw();
  };

  // The mouse events that follow a tap would take the focus from the label's input.
  svg.addEventListener("touchend", (event) => canvas.mode === "edit" && event.cancelable && event.preventDefault());

  svg.onwheel = (event) => {
    if (canvas.mode !== "edit" && !event.ctrlKey) return; // the page scrolls
    event.preventDefault();
    camera.zoom(Math.exp(-clamp(event.deltaY, -60, 60) / 300), place(event));
    canvas.steered();
  };
}
