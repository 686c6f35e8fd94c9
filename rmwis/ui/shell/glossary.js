// Underlines each term of the glossary where it first appears, and explains it on a hover, a click or a tap.
// The underlines are highlights, which leave Streamlit's elements as they are.
const SCOPES = '[data-testid="stMain"], [role="dialog"]';
const LEFT_ALONE = `button, [role="button"], a, summary, label:has(input), textarea, code, svg, style, h1, h2, h3, h4, h5, tbody th,
  [role="tab"], [role="option"], [data-testid="stIconMaterial"], [translate="no"], .katex, .members, .bars`;
const QUIET_MILLISECONDS = 150; // longer spares a page that keeps changing, shorter underlines a new one sooner

class Glossary {
  found = [];
  note = Object.assign(document.createElement("div"), { className: "glossary-note", role: "tooltip", hidden: true });

  constructor(terms) {
    this.terms = new Map(terms.flatMap((term) => [term.name, ...term.other_spellings].map((each) => [each.toLowerCase(), term])));
    const spellings = [...this.terms.keys()].sort((a, b) => b.length - a.length).map((each) => each.replace(/[^\w\s]/g, "\\$&"));
    this.pattern = new RegExp(`\\b(${spellings.join("|")})s?\\b`, "gi");
    document.body.append(this.note);
    const observer = new MutationObserver((changes) => changes.some(({ target }) => target !== this.note) && this.underlineSoon());
    observer.observe(document.body, { childList: true, characterData: true, subtree: true, attributeFilter: ["open"] });
    const listen = (type, handle) => window.addEventListener(type, handle, { capture: true });
    listen("pointermove", (event) => event.pointerType === "mouse" && this.explain(event.buttons ? null : this.termAt(event, 1)));
    listen("pointerup", (event) => this.explain(this.termAt(event, event.pointerType === "mouse" ? 1 : 8)));
    for (const type of ["scroll", "keydown"]) listen(type, () => this.explain(null));
    this.underlineSoon();
  }

  underlineSoon() {
    this.timer ??= setTimeout(() => {
      this.timer = null;
      this.found = [...document.querySelectorAll(SCOPES)].flatMap((scope) => this.firstUsesIn(scope));
      CSS.highlights?.set("term", new Highlight(...this.found.map(({ range }) => range)));
    }, QUIET_MILLISECONDS);
  }

  firstUsesIn(scope) {
    const uses = new Map();
    const skipping = (node) => (node.matches?.(LEFT_ALONE) ? NodeFilter.FILTER_REJECT : NodeFilter.FILTER_ACCEPT);
    const walker = document.createTreeWalker(scope, NodeFilter.SHOW_ELEMENT | NodeFilter.SHOW_TEXT, skipping);
    for (let node; (node = walker.nextNode()); ) {
      for (const match of node.nodeValue?.matchAll(this.pattern) ?? []) {
        const term = this.terms.get(match[1].toLowerCase());
        if (uses.has(term) || node.parentElement.checkVisibility?.({ visibilityProperty: true }) === false) continue;
        const range = new Range();
        range.setStart(node, match.index);
        range.setEnd(node, match.index + match[0].length);
        uses.set(term, { term, range });
      }
    }
    return [...uses.values()];
  }

  termAt({ clientX: x, clientY: y, target }, reach) {
    for (const { term, range } of this.found) {
      if (!target.contains?.(range.startContainer)) continue;
      const isHit = (box) => x > box.left - reach && x < box.right + reach && y > box.top - reach && y < box.bottom + reach;
      const box = [...range.getClientRects()].find(isHit);
      if (box) return { term, box };
    }
  }

  explain(hit) {
    const { note } = this;
    note.hidden = !hit;
    if (!hit) return;
    note.replaceChildren(Object.assign(document.createElement("b"), { textContent: hit.term.name }), hit.term.meaning);
    const { color, backgroundColor, fontFamily } = getComputedStyle(document.querySelector('[data-testid="stApp"]'));
    const fitsBelow = hit.box.bottom + note.offsetHeight + 12 < innerHeight;
    Object.assign(note.style, { color, backgroundColor, fontFamily });
    note.style.left = `${Math.max(8, Math.min(hit.box.left, innerWidth - note.offsetWidth - 8))}px`;
    note.style.top = `${fitsBelow ? hit.box.bottom + 6 : hit.box.top - note.offsetHeight - 6}px`;
  }
}
