// The edits that the server has not acknowledged; the other end is inbox.py. They are kept through a reload.
class Outbox {
  edits = [];

  constructor(name) {
    this.name = `rmwis-outbox-${name}`;
    try {
      this.edits = JSON.parse(sessionStorage.getItem(this.name)) ?? [];
    } catch {} // storage is turned off
    this.lastNumber = this.edits.at(-1)?.number ?? 0;
  }

  add(name, details) {
    this.edits.push({ number: ++this.lastNumber, name, details });
    this.store();
    this.sendAll();
  }

  // Returns the edits that the server has just refused, each with the reason.
  receive({ visit, acknowledged, refusals }, send) {
    const refused = this.edits.map((edit) => ({ ...edit, reason: refusals[edit.number] })).filter((edit) => edit.reason);
    const isNewVisit = visit !== this.visit;
    Object.assign(this, { visit, send, lastNumber: Math.max(this.lastNumber, acknowledged) });
    this.edits = this.edits.filter((edit) => edit.number > acknowledged);
    this.store();
    if (!this.edits.length) this.close();
    else if (isNewVisit) this.sendAll();
    return refused;
  }

  // Streamlit drops what is sent while the connection is down, so this repeats until the server has it.
  sendAll(attempt = 0) {
    clearTimeout(this.retry);
    this.retry = setTimeout(() => this.sendAll(attempt + 1), Math.min(attempt + 2, 10) * 1000);
    this.send({ ...this.message(), attempt });
  }

  message() {
    return { visit: this.visit, edits: [...this.edits] };
  }

  close() {
    clearTimeout(this.retry);
  }

  store() {
    try {
      sessionStorage.setItem(this.name, JSON.stringify(this.edits));
    } catch {} // storage is turned off
  }
}

// "undo", "redo" or nothing.
function historyKey(event) {
  if (event.ctrlKey || event.metaKey) return { z: event.shiftKey ? "redo" : "undo", y: "redo" }[event.key.toLowerCase()];
}

// The canvas and the table each show the vertex that the other one is on.
const POINTED_AT = "rmwis-pointed-at";
const pointAt = (from, label) => window.dispatchEvent(new CustomEvent(POINTED_AT, { detail: { from, label } }));

function followPointing(own, show) {
  const listener = ({ detail }) => detail.from !== own && show(detail.label);
  window.addEventListener(POINTED_AT, listener);
  return () => window.removeEventListener(POINTED_AT, listener);
}
