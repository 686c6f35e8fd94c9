// What every page does in the browser.

// On a phone the pages are in a drawer, which Streamlit leaves open over the chosen one.
function closeMenuAfterChoice({ target }) {
  if (!target.closest?.('[data-testid="stSidebarNavLink"]')) return;
  setTimeout(() => document.querySelector('[data-testid="stSidebar"][aria-expanded="true"] [data-testid="stSidebarCollapseButton"] button')?.click());
}

// These outlive the component, which Streamlit may mount anew on each page.
function show(_, data) {
  if (window.rmwisGlossary) return;
  window.rmwisGlossary = new Glossary(data.terms);
  window.addEventListener("click", closeMenuAfterChoice, { capture: true });
}
