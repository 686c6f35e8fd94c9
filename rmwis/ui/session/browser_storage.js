// Keeps the visitor's work in the browser. A tab has its own copy; a new tab starts from the latest one of any tab.
const NAME = "rmwis-work";
const VALUE = "rmwis-value-"; // and the value's name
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

// The old value goes first: if the new one does not fit, a stale one must not come back in its place.
function replaceValue(store, name, text) {
  window[store].removeItem(VALUE + name);
  if (text !== "null") window[store].setItem(VALUE + name, text);
}

function show(_, data, send) {
  if (data.work === null) {
    const work = STORES.map((store) => unlessRefused(() => window[store].getItem(NAME))).find(Boolean) ?? "";
    send({ visit: data.visit, work, values: Object.fromEntries([...STORES].reverse().flatMap(storedValues)) });
  } else {
    for (const store of STORES) {
      unlessRefused(() => window[store].setItem(NAME, data.work));
      for (const [name, text] of Object.entries(data.values)) unlessRefused(() => replaceValue(store, name, text));
    }
  }
}
