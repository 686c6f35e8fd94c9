// What every page does in the browser.

// On a phone the pages are in a drawer, which Streamlit leaves open over the chosen one.
function closeMenuAfterChoice({ target }) {
  if (!target.closest?.('[data-testid="stSidebarNavLink"]')) return;
  setTimeout(() => document.querySelector('[data-testid="stSidebar"][data-collapsed="false"] [data-testid="stSidebarCollapseButton"] button')?.click());
}

// Streamlit would open another page, or the next lesson, as far down as this one is scrolled.
function startAtTheTop({ target }) {
  if (target.closest?.('[data-testid$="NavLink"], .st-key-next-lesson button')) document.querySelector('[data-testid="stMain"]').scrollTop = 0;
}

// Plotly would take a swipe for a zoom, and the page could not be scrolled. A tap still reaches it, as a click.
function scrollOverCharts(event) {
  if (event.target.closest?.(".js-plotly-plot .draglayer")) event.stopPropagation();
}

// The tag "proved optimal" is plain HTML, so it presses a hidden button to open the reason.
function openProof(event) {
  if (event.type === "keydown" && event.key !== "Enter" && event.key !== " ") return;
  if (event.target.closest?.(".tag.opens")) document.querySelector(".st-key-unseen-proof button")?.click();
}

// CSS cannot tell that a table is wider than its frame, and a phone shows no scroll bar.
function markWideTables() {
  for (const frame of document.querySelectorAll(".scores-frame")) frame.toggleAttribute("data-scrolls", frame.scrollWidth > frame.clientWidth + 4);
}

// Edits that were made on another page, or before the connection dropped, go out from here.
function sendWaitingEdits(receipt, send) {
  outbox.sendFromAnyPage = send;
  outbox.receive(receipt, "shell");
  const isElsewhere = outbox.isNewVisit || outbox.page !== location.pathname;
  Object.assign(outbox, { isNewVisit: false, page: location.pathname });
  if (outbox.edits.length && isElsewhere) outbox.sendAll();
}

function show(_, data, send) {
  sendWaitingEdits(data.receipt, send);
  // The rest outlives the component, which Streamlit may mount anew on each page.
  if (window.rmwisGlossary) return;
  window.rmwisGlossary = new Glossary(data.terms);
  window.addEventListener("click", closeMenuAfterChoice, { capture: true });
  window.addEventListener("click", startAtTheTop, { capture: true });
  window.addEventListener("touchstart", scrollOverCharts, { capture: true });
  for (const type of ["click", "keydown"]) window.addEventListener(type, openProof);
  setInterval(markWideTables, 700);
}
