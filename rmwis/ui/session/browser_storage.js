// Keeps the visitor's work in the browser. A tab has its own copy; a new tab starts from the latest one of any tab.
const NAME = "rmwis-work";
const STORES = ["sessionStorage", "localStorage"];

function unlessRefused(use) {
  try {
    return use();
  } catch {
    return null; // storage is turned off or full
  }
}

function show(_, data, send) {
  if (data.work === null) {
    const work = STORES.map((store) => unlessRefused(() => window[store].getItem(NAME))).find(Boolean) ?? "";
    send({ visit: data.visit, work });
  } else {
    for (const store of STORES) unlessRefused(() => window[store].setItem(NAME, data.work));
  }
}
