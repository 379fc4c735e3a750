// Fetches the versions of a kind of question, which tools/site/versions.py made, and picks one.
window.fishlibVersions = (() => {
  "use strict";

  const { seen, anyOf } = window.fishlibMastery;
  const ROOT = new URL("..", document.currentScript.src || "file:///");
  const supplied = new Map();
  const dealt = new Set(); // on this page, so that two boxes do not ask the same

  const address = (path) => new URL(path, ROOT).href;
  const folder = (kind) => address(`_practice/${kind.name.split(".")[0]}/`);

  // A page on a disk may not read a file, but may run it as a script, which calls `supply`.
  async function load(kind) {
    if (!supplied.has(kind.name)) {
      const script = document.createElement("script");
      await new Promise((done) => {
        script.onload = script.onerror = done;
        script.src = `${folder(kind)}${kind.name.split(".")[1]}.js`;
        document.head.append(script);
      });
      script.remove();
    }
    return supplied.get(kind.name);
  }

  function shuffled(things) {
    const left = [...things];
    return things.map(() => left.splice(Math.floor(Math.random() * left.length), 1)[0]);
  }

  // One that is new to the reader, or else the one met longest ago. Null if none can be loaded.
  async function next(kind) {
    const versions = await load(kind);
    if (!versions) return null;
    const met = seen(kind);
    const unseen = versions.filter(({ id }) => !met.includes(id));
    const version =
      anyOf(unseen.filter((x) => !dealt.has(x))) ??
      anyOf(unseen) ??
      versions.reduce((a, b) => (met.indexOf(a.id) < met.indexOf(b.id) ? a : b));
    dealt.add(version);
    const { options, picture } = version;
    return {
      ...version,
      options: options && shuffled(options), // or a repeat could be answered by its letter
      picture: picture && { ...picture, src: folder(kind) + picture.file },
      isRepeat: !unseen.length,
      count: versions.length,
    };
  }

  return { supply: (name, versions) => supplied.set(name, versions), next, address };
})();
