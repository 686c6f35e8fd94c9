// The edits that the server has not acknowledged; the other end is inbox.py. They are kept through a reload.
// All components share one queue, so edits arrive in the order in which they were made, and on any page.
const OUTBOX = "rmwis-outbox";

class Outbox {
  edits = [];
  refused = [];

  constructor() {
    try {
      this.edits = JSON.parse(sessionStorage.getItem(OUTBOX)) ?? [];
    } catch {} // storage is turned off
    this.lastNumber = this.edits.at(-1)?.number ?? 0;
  }

  // `from` names the component, which hears of a refusal. Its `send` may add to the message.
  add(from, name, details, send) {
    this.edits.push({ number: ++this.lastNumber, from, name, details });
    this.store();
    this.sendAll(send);
  }

  // Returns this component's edits that the server has refused since it last asked, each with the reason.
  receive({ visit, acknowledged, refusals }, from) {
    this.refused.push(...this.edits.map((edit) => ({ ...edit, reason: refusals[edit.number] })).filter((edit) => edit.reason));
    this.isNewVisit ||= visit !== this.visit;
    Object.assign(this, { visit, lastNumber: Math.max(this.lastNumber, acknowledged) });
    this.edits = this.edits.filter((edit) => edit.number > acknowledged);
    this.store();
    if (!this.edits.length) clearTimeout(this.retry);
    const own = this.refused.filter((edit) => edit.from === from);
    this.refused = this.refused.filter((edit) => edit.from !== from);
    return own;
  }

  // Streamlit drops what is sent while the connection is down or the page changes, so this repeats until it arrives.
  sendAll(send = this.sendFromAnyPage, attempt = 0) {
    clearTimeout(this.retry);
    this.retry = setTimeout(() => this.sendAll(undefined, attempt + 1), Math.min(attempt + 2, 10) * 1000);
    send?.({ ...this.message(), attempt });
  }

  message() {
    return { visit: this.visit, edits: [...this.edits] };
  }

  store() {
    try {
      sessionStorage.setItem(OUTBOX, JSON.stringify(this.edits));
    } catch {} // storage is turned off
  }
}

const outbox = (window.rmwisOutbox ??= new Outbox());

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
