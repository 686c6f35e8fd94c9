// Keeps the visitor's work in the browser. A tab has its own copy; a new tab starts from the latest one of any tab.
// Shared values have one copy for all tabs, and each is written only when it changes, so no tab undoes another's.
const NAME = "rmwis-work";
const VALUE = "rmwis-value-"; // and the value's name
const SHARED = "shared-"; // begins the name of a shared value
const STORES = ["sessionStorage", "localStorage"];

function unlessRefused(use) {
  try {
    return use();
  } catch {
    return null; // storage is turned off or full
  }
}

function storedValues(store) {
  const entries = unlessRefused(() => Object.entries(window[store])) ?? [];
  return entries.filter(([name]) => name.startsWith(VALUE)).map(([name, text]) => [name.slice(VALUE.length), text]);
}

// If a new value does not fit, a stale one must not come back in its place. But an old graph is better than none.
function write(store, name, text) {
  if (text === "null" || !name.startsWith(VALUE + SHARED)) window[store].removeItem(name);
  if (text !== "null") window[store].setItem(name, text);
  return true;
}

function keep(data) {
  const values = Object.entries(data.values);
  const results = STORES.flatMap((store) => [
    unlessRefused(() => window[store].setItem(NAME, data.work) ?? true),
    ...values
      .filter(([name]) => store === "localStorage" || !name.startsWith(SHARED))
      .map(([name, text]) => unlessRefused(() => write(store, VALUE + name, text))),
  ]);
  return results.every(Boolean);
}

// Streamlit takes an opened link out of the address by adding a step to the history. Back would open it again.
function replaceLinksInHistory() {
  const push = history.pushState;
  history.pushState = (...details) => (new URLSearchParams(location.search).has("instance") ? history.replaceState : push).apply(history, details);
}

function watchOtherTabs(tab) {
  const catchUp = () => {
    if (!tab.isBehind || document.hidden) return;
    tab.isBehind = false;
    tab.report({ shared: Object.fromEntries(storedValues("localStorage").filter(([name]) => name.startsWith(SHARED))), look: Date.now() });
  };
  window.addEventListener("storage", ({ key }) => (tab.isBehind ||= Boolean(key?.startsWith(VALUE + SHARED))));
  for (const type of ["focus", "visibilitychange", "pointerover"]) window.addEventListener(type, catchUp);
}

function show(_, data, send) {
  if (!window.rmwisTab) {
    replaceLinksInHistory();
    watchOtherTabs((window.rmwisTab = { isFull: false }));
  }
  const tab = window.rmwisTab;
  tab.report = (message) => send({ visit: data.visit, isFull: tab.isFull, ...message });
  if (data.work === null) {
    const [own, latest] = STORES.map((store) => unlessRefused(() => window[store].getItem(NAME)));
    tab.report({ work: own || latest || "", isOwn: Boolean(own), values: Object.fromEntries([...STORES].reverse().flatMap(storedValues)) });
  } else if (!keep(data) && !tab.isFull) {
    tab.isFull = true;
    tab.report({});
  }
}
