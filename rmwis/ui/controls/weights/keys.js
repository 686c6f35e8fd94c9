// Undo and redo from anywhere on the page. A text box, the canvas and the cells see to their own.
function listenToHistoryKeys(table) {
  const listener = (event) => {
    if (!historyKey(event) || event.composedPath()[0].closest?.("input, textarea, [role=dialog]")) return;
    event.preventDefault();
    table.edit(historyKey(event));
  };
  window.addEventListener("keydown", listener);
  return () => window.removeEventListener("keydown", listener);
}

// A finger that scrolls, or taps the canvas, leaves the focus in the cell. What was typed there must count all the same.
function finishTypingOnLeaving(table) {
  const listener = (event) => {
    const input = table.grid.getRootNode().activeElement;
    if (!input?.matches("input") || (event.type === "pointerdown" && event.composedPath().includes(table.grid))) return;
    if (input.typedAt || table.held) input.blur();
  };
  const types = ["pointerdown", "touchmove", "wheel"];
  for (const type of types) window.addEventListener(type, listener, { capture: true, passive: true });
  return () => types.forEach((type) => window.removeEventListener(type, listener, { capture: true }));
}

// Makes the inputs behave as a spreadsheet's cells. Row 0 holds the headings, and column 0 the labels.
function listenToCells(table) {
  const grid = table.grid;
  const onInput = (type, handle) => grid.addEventListener(type, (event) => event.target.matches("input") && handle(event, event.target));
  const isTyping = (input) => Boolean(input.typedAt);
  // Tab passes the table as one stop, until a click or another key has entered it. Then it goes from weight to weight.
  let isEntered = false;

  function weightBeside(input, isBackwards) {
    const cells = [...grid.querySelectorAll("tbody input, .probabilities input:not([hidden])")];
    if (isBackwards) cells.reverse();
    return cells.slice(cells.indexOf(input) + 1).find((cell) => cell.place.scenario !== null);
  }

  function step(input, down, across) {
    const cell = input.parentElement;
    const rows = [...grid.rows].filter((row) => !row.hidden);
    const next = rows[rows.indexOf(cell.parentElement) + down]?.cells[cell.cellIndex + across]?.querySelector("input");
    table.commit(input);
    (next ?? input).focus();
    (next ?? input).select();
    if (down) table.release();
  }

  function actionFor(event, input) {
    const { key, shiftKey } = event;
    const { selectionStart: start, selectionEnd: end, value } = input;
    if (historyKey(event) && !isTyping(input)) return () => table.edit(historyKey(event));
    if (key === "Tab") {
      const next = isEntered && input.place.label !== null && weightBeside(input, shiftKey);
      return next && (() => next.focus());
    }
    if (key === "Escape") return () => table.abandon(input);
    if (key === "ArrowUp" || (key === "Enter" && shiftKey)) return () => step(input, -1, 0);
    if (key === "ArrowDown" || key === "Enter") return () => step(input, 1, 0);
    if (key === "ArrowLeft" && !shiftKey && start === 0) return () => step(input, 0, -1);
    if (key === "ArrowRight" && !shiftKey && end === value.length) return () => step(input, 0, 1);
  }

  onInput("keydown", (event, input) => {
    event.stopPropagation(); // Streamlit takes some plain letters for shortcuts
    if (event.key !== "Tab" && event.key !== "Shift") isEntered = event.key !== "Escape";
    const action = !event.isComposing && actionFor(event, input);
    if (!action) return;
    event.preventDefault();
    action();
  });
  onInput("keyup", (event) => event.stopPropagation());

  // The rows may move while the visitor types, so the place is noted at the first key.
  onInput("input", (_, input) => (input.typedAt ??= input.place));

  onInput("mousedown", (event, input) => {
    isEntered = true;
    if (input.matches(":focus")) return;
    event.preventDefault(); // the first click selects the whole cell, a second places the caret
    input.focus();
  });

  onInput("focusin", (_, input) => {
    input.select();
    if (input.matches("td input")) table.makeTabStop(input);
    pointAt("table", input.place.label);
  });

  onInput("focusout", ({ relatedTarget }, input) => {
    if (!grid.contains(relatedTarget) && document.hasFocus()) isEntered = false;
    table.commit(input);
    pointAt("table", null);
  });

  onInput("paste", (event, input) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\r\n]/.test(text.trim())) return;
    event.preventDefault();
    const { label, scenario } = input.place;
    table.abandon(input);
    if (scenario === COST) table.edit("setCost", label, `${text}\n`);
    else if (label === PROBABILITY) table.refuse({ label, scenario, reason: "Type the probabilities one at a time." });
    else table.edit("paste", label, scenario, text);
  });
}
