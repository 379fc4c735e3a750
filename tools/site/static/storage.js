// What the book remembers, in the reader's browser. docs/book.md describes the keys and formats.
// Each thing has a key of its own, read afresh before each change, so two tabs lose nothing.
window.fishlibStorage = (() => {
  "use strict";

  const FORMAT = 2; // format 1 is a bare value, as an exercise's answer still is
  // A browser may forbid storage, or have it full. The page then remembers until it is closed.
  const unsaved = new Map();

  function recall(name) {
    if (unsaved.has(name)) return unsaved.get(name);
    try { return JSON.parse(localStorage.getItem(`fishlib.${name}`)); } catch { return null; }
  }

  function remember(name, value) {
    const isNewer = recall(name)?.format > FORMAT; // a later edition's, which is not ours to replace
    try {
      if (isNewer || unsaved.has(name)) unsaved.set(name, value);
      else localStorage.setItem(`fishlib.${name}`, JSON.stringify(value));
    } catch {
      unsaved.set(name, value);
    }
    dispatchEvent(new Event("fishlib-remembered"));
  }

  function recallRecord(name) {
    const record = recall(name);
    return record?.format === FORMAT ? record : {};
  }

  const amend = (name, changes) => remember(name, { ...recallRecord(name), ...changes, format: FORMAT });

  function works() {
    try {
      localStorage.setItem("fishlib.trial", "1");
      localStorage.removeItem("fishlib.trial");
      return unsaved.size === 0;
    } catch {
      return false;
    }
  }

  // Calls `show` now, and after any change: in this tab, in another, or before a press on Back.
  function watch(show) {
    for (const change of ["fishlib-remembered", "pageshow"]) addEventListener(change, () => show());
    addEventListener("storage", ({ key }) => key === "fishlib.trial" || show());
    show();
  }

  return { recall, remember, recallRecord, amend, works, watch };
})();
