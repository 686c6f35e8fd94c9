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

// These outlive the component, which Streamlit may mount anew on each page.
function show(_, data) {
  if (window.rmwisGlossary) return;
  window.rmwisGlossary = new Glossary(data.terms);
  window.addEventListener("click", closeMenuAfterChoice, { capture: true });
  window.addEventListener("click", startAtTheTop, { capture: true });
  window.addEventListener("touchstart", scrollOverCharts, { capture: true });
}
