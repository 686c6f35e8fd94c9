// The weights table. Its cells are updated in place, so that an answer arriving never disturbs the one being typed in.
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const LETTER_PIXELS = matchMedia("(pointer: coarse)").matches ? 8 : 7;
const newInput = (inputMode = "text") => element("input", { size: 1, tabIndex: -1, inputMode, autocomplete: "off", spellcheck: false });
const widthFor = (texts, padding) => `${padding + LETTER_PIXELS * Math.min(Math.max(...texts.map((text) => text.length)), 16)}px`;

function resize(parent, count, make) {
  while (parent.children.length > count) parent.lastElementChild.remove();
  while (parent.children.length < count) parent.append(make());
  return [...parent.children];
}

// Shows an edit ahead of the server. The others wait for it.
function preview({ labels, scenarios, weights, costs, probabilities }, { name, details: [first, second, text] }) {
  const renamed = { renameVertex: labels, renameScenario: scenarios }[name];
  if (renamed?.includes(first)) renamed[renamed.indexOf(first)] = second;
  if (name === "setWeight" && labels.includes(first)) weights[labels.indexOf(first)][scenarios.indexOf(second)] = text;
  if (name === "setInterval" && labels.includes(first)) weights[labels.indexOf(first)] = [second, text];
  if (name === "setCost" && costs && !second.includes("\n")) costs[labels.indexOf(first)] = second;
  if (name === "setProbability" && probabilities) probabilities[scenarios.indexOf(first)] = second;
}

// A place is a label and a scenario. Null stands for the headings and for the labels, and these two for what is no weight.
const [COST, PROBABILITY] = [0, 1];

function placeOfEdit({ name, details: [first = null, second = null] }) {
  if (name === "setInterval") return { label: first, scenario: "lower" };
  if (name === "setCost") return { label: first, scenario: COST };
  if (name === "setProbability") return { label: PROBABILITY, scenario: first };
  if (name === "renameScenario") return { label: null, scenario: first };
  return { label: first, scenario: name === "renameVertex" ? null : second };
}

const samePlace = (one, other) => one.label === other.label && one.scenario === other.scenario;

class Table {
  held = null; // an interval with one end typed, until its row is left
  corner = [0, 0];
  refusals = []; // each stays until it is mended or dismissed, so that a quick typist does not miss it

  constructor(root) {
    this.part = (name) => root.querySelector(`.${name}`);
    this.grid = root.querySelector("table");
    this.part("add").onclick = () => this.edit("addScenario");
    this.part("refusal button").onclick = () => this.forget(this.refusals.at(-1));
    this.stopFollowing = followPointing("table", (label) => this.showRow(label));
    this.stopListening = listenToHistoryKeys(this);
    this.stopWatching = finishTypingOnLeaving(this);
    listenToCells(this);
  }

  update(data, send) {
    const before = this.data;
    Object.assign(this, { data, corner: data.pages.map((page) => page.first) });
    this.send = (message) => send({ ...message, corner: this.corner });
    const refused = outbox.receive(data.receipt, "table");
    if (before?.view !== data.view) this.refusals = [];
    this.refusals.push(...refused.map((edit) => ({ ...placeOfEdit(edit), reason: edit.reason })));
    this.shown = structuredClone(data);
    for (const edit of [...outbox.edits, this.held].filter(Boolean)) preview(this.shown, edit);
    this.draw();
    const grew = (axis) => before?.view === data.view && data.pages[axis].count > before.pages[axis].count;
    if (grew(0)) this.part("scroller").scrollTop = this.grid.offsetHeight;
    if (grew(1)) this.part("scroller").scrollLeft = this.grid.offsetWidth;
  }

  close() {
    this.release();
    this.stopFollowing();
    this.stopListening();
    this.stopWatching();
  }

  draw() {
    const [data, refusal] = [this.data, this.refusals.at(-1)];
    this.drawHeadings();
    const rows = resize(this.grid.tBodies[0], data.labels.length, () =>
      element("tr", {}, element("th", { scope: "row" }, element("span", { className: "mark" }), newInput())),
    );
    rows.forEach((row, number) => this.drawRow(row, number));
    if (!this.tabStop?.isConnected) this.makeTabStop(this.grid.querySelector("tbody td input"));
    const totals = this.cellsOf(this.grid.tFoot.rows[0], () => element("td"));
    totals.forEach((cell, column) => (cell.textContent = data.totals[column] ?? data.totalCost));
    this.drawProbabilities();
    this.grid.tFoot.hidden = !rows.length;
    this.part("pages").replaceChildren(...data.pages.flatMap((page, axis) => (page.count > page.step ? this.pager(page, axis) : [])));
    this.part("refusal").hidden = !refusal;
    this.part("refusal span").textContent = refusal?.reason ?? "";
    const hint = `Type, or paste from a spreadsheet. ${data.hasIntervals ? "" : "Click a heading to rename or remove."}`;
    this.part("hint").textContent = rows.length ? hint : "Each vertex that you draw gets a row here.";
    this.part("add").hidden = data.hasIntervals;
    this.part("frame").style.maxHeight = data.height;
    this.part("frame").dataset.unsent = outbox.edits.length;
  }

  // One for each scenario, and then one for the costs if there are any.
  cellsOf(row, make) {
    const count = this.shown.scenarios.length;
    const cells = resize(row, 1 + count + Boolean(this.shown.costs), make).slice(1);
    cells.forEach((cell, column) => cell.classList.toggle("cost", column === count));
    return cells;
  }

  drawProbabilities() {
    const [{ scenarios, probabilities }, row] = [this.shown, this.part("probabilities")];
    row.hidden = !probabilities;
    const cells = probabilities ? this.cellsOf(row, () => element("td", {}, newInput("decimal"))) : resize(row, 1).slice(1);
    cells.forEach(({ firstChild: input }, column) => {
      const scenario = scenarios[column];
      input.hidden = scenario === undefined;
      if (!input.hidden) this.fill(input, probabilities[column], `Probability of ${scenario}`, { label: PROBABILITY, scenario });
    });
  }

  makeTabStop(input) {
    if (this.tabStop) this.tabStop.tabIndex = -1;
    if (input) input.tabIndex = 0;
    this.tabStop = input;
  }

  drawHeadings() {
    const { labels, scenarios, weights } = this.shown;
    const newHeading = () => element("th", { scope: "col" }, newInput(), element("button", { className: "remove" }, "Remove"));
    this.part("corner").style.minWidth = widthFor(["Vertex", ...labels], 14);
    this.cellsOf(this.grid.tHead.rows[0], newHeading).forEach((heading, number) => {
      const [isCost, scenario, [input, remove]] = [number === scenarios.length, scenarios[number] ?? "Cost", heading.children];
      heading.style.setProperty("--colour", this.data.colours[number] ?? "");
      heading.style.minWidth = widthFor([scenario, "000", ...(isCost ? this.shown.costs : weights.map((row) => row[number]))], 19);
      this.fill(input, scenario, isCost ? "Cost" : `Name of scenario ${this.corner[1] + number + 1}`, { label: null, scenario });
      input.readOnly = this.data.hasIntervals || isCost;
      remove.hidden = input.readOnly || this.data.pages[1].count === 1;
      remove.ariaLabel = `Remove ${scenario}`;
      remove.onmousedown = (event) => event.preventDefault(); // it shows only while the heading has the focus
      remove.onclick = () => this.edit("removeScenario", scenario);
    });
  }

  drawRow(row, number) {
    const { labels, scenarios, weights } = this.shown;
    const [label, mark] = [labels[number], this.data.marks[number] ?? {}];
    const [head, cells] = [row.firstChild, this.cellsOf(row, () => element("td", {}, newInput("decimal")))];
    head.title = [label, mark.legend].filter(Boolean).join("\n");
    head.firstChild.style.cssText = `--disc: ${mark.disc || "none"}; --square: ${mark.square || "none"}`;
    head.firstChild.dataset.badge = mark.badge ?? "";
    head.firstChild.classList.toggle("both", Boolean(mark.disc && mark.square));
    this.fill(head.lastChild, label, `Label of vertex ${this.corner[0] + number + 1}`, { label, scenario: null });
    cells.forEach((cell, column) => {
      const scenario = scenarios[column];
      if (scenario === undefined) this.fill(cell.firstChild, this.shown.costs[number], `Cost of ${label}`, { label, scenario: COST });
      else this.fill(cell.firstChild, weights[number][column], `Weight of ${label} in ${scenario}`, { label, scenario });
    });
  }

  fill(input, text, name, place) {
    Object.assign(input, { saved: text, place, ariaLabel: name, ariaInvalid: this.refusals.some((refusal) => samePlace(place, refusal)) });
    if (input.typedAt || input.value === text) return;
    input.value = text;
    if (input.matches(":focus")) input.select();
  }

  pager({ noun, first, step, count }, axis) {
    const turn = (sign, word, to) => {
      const onclick = () => {
        this.corner[axis] = to;
        this.send(outbox.message());
      };
      return element("button", { onclick, ariaLabel: `${word} ${noun.toLowerCase()}`, disabled: to < 0 || to >= count }, sign);
    };
    const [from, to, all] = [first + 1, Math.min(first + step, count), count].map((number) => number.toLocaleString("en"));
    const words = element("span", {}, `${noun} ${from} to ${to} of ${all}`);
    return element("div", {}, words, turn("‹", "Earlier", first - step), turn("›", "Later", first + step));
  }

  showRow(label) {
    [...this.grid.tBodies[0].rows].forEach((row, number) => {
      if (!row.classList.toggle("pointed", this.shown.labels[number] === label)) return;
      const scroller = this.part("scroller");
      scroller.scrollTop = row.offsetTop - scroller.clientHeight / 2;
    });
  }

  commit(input) {
    const [place, text] = [input.typedAt, input.value.trim()];
    setTimeout(() => this.releaseUnlessInRow());
    if (!place) return;
    const isChanged = text !== input.saved;
    this.abandon(input);
    if (!isChanged) return;
    if (place.label === null) this.rename("renameScenario", place, place.scenario, text, this.shown.scenarios);
    else if (place.scenario === null) this.rename("renameVertex", place, place.label, text, this.shown.labels);
    else if (place.label === PROBABILITY) this.edit("setProbability", place.scenario, text);
    else if (place.scenario === COST) this.edit("setCost", place.label, text);
    else if (this.data.hasIntervals) this.hold(place, text);
    else this.edit("setWeight", place.label, place.scenario, text);
  }

  // Typed in reading order, a new interval is often reversed until its second end is in.
  hold({ label, scenario }, text) {
    if (this.held?.details[0] !== label) this.release();
    const ends = [...this.shown.weights[this.shown.labels.indexOf(label)]];
    ends[this.shown.scenarios.indexOf(scenario)] = text;
    this.held = { name: "setInterval", details: [label, ...ends] };
    preview(this.shown, this.held);
    this.forget({ label, scenario: "lower" });
    const [lower, upper] = ends.map((end) => Number(end.replace(",", ".")));
    if (!(lower > upper)) this.release();
  }

  releaseUnlessInRow() {
    const place = this.grid.getRootNode().activeElement?.place;
    if (!(place?.label === this.held?.details[0] && typeof place?.scenario === "string")) this.release();
  }

  release() {
    const held = this.held;
    this.held = null;
    if (held) this.edit(held.name, ...held.details);
  }

  // Checked here too: edits name their cell, so those that follow a refused name would go astray.
  rename(name, place, old, text, taken) {
    if (!text) this.refuse({ ...place, reason: "A name cannot be empty." });
    else if (taken.includes(text)) this.refuse({ ...place, reason: `“${text}” is already there. Names must be unique.` });
    else this.edit(name, old, text);
  }

  abandon(input) {
    input.typedAt = null;
    this.forget(input.place);
  }

  refuse(refusal) {
    this.refusals.push(refusal);
    this.draw();
  }

  forget(place) {
    this.refusals = this.refusals.filter((refusal) => !samePlace(place, refusal));
    this.draw();
  }

  edit(name, ...details) {
    outbox.add("table", name, details, this.send);
    preview(this.shown, { name, details });
    this.draw();
  }
}

function show(root, data, send) {
  const frame = root.querySelector(".frame");
  frame.table ??= new Table(root);
  frame.table.update(data, send);
  return () => frame.table.close();
}
