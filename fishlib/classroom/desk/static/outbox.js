// Sees that each entry reaches the disk. Until the desk says that it has, the entry is also in the
// browser's own storage, from which the next page for this class sends it.

const PAUSE = 400; // milliseconds after the last key, before typing is sent
const AGAIN = 2000; // and between tries, while the desk does not answer
const MOST_KEPT_ALIVE = 15000; // characters; a browser lets only small requests outlive their tab
const NO_ANSWER = "The desk does not answer. If it has stopped, run fishlib desk again.";
const RESTARTED = "The desk has been started again: open its new address in this browser.";

// Never throws. The reply has `status`, and `error` unless all went well.
export async function ask(address, entry) {
  // Under the page's own policy, which sends no referrer, some browsers would not name the origin.
  const options = { referrerPolicy: "same-origin" };
  if (address !== "update") options.signal = AbortSignal.timeout(10000);
  if (entry) {
    const body = JSON.stringify(entry);
    Object.assign(options, { method: "POST", body, keepalive: body.length < MOST_KEPT_ALIVE });
  }
  try {
    const response = await fetch(address, options);
    if (response.status === 403) return { status: 403, error: RESTARTED };
    return { ...(await response.json()), status: response.status };
  } catch {
    return { status: 0, error: NO_ANSWER };
  }
}

// A browser may be set to refuse storage. Entries then wait in the tab alone.
export const storage = {
  use(action, otherwise) {
    try { return action(localStorage) ?? otherwise; } catch { return otherwise; }
  },
  get(name) { return this.use(x => JSON.parse(x.getItem(name)), null); },
  set(name, value) { this.use(x => x.setItem(name, JSON.stringify(value))); },
  remove(name) { this.use(x => x.removeItem(name)); },
  names(prefix) { return this.use(Object.keys, []).filter(name => name.startsWith(prefix)); },
};

// An entry has `script`, `part`, `box`, `value`, and `seen`: the values that it may replace.
// One that the desk has refused also has `refused`, and waits for the marker.
export class Outbox {
  entries = new Map();
  failure = "";
  sending = false;

  constructor(desk, onChange, onSaved) {
    Object.assign(this, { prefix: `fishlib ${desk} entry `, onChange, onSaved });
    for (const name of storage.names(this.prefix)) this.entries.set(name, storage.get(name));
    addEventListener("storage", ({ key, oldValue, newValue }) => {
      const ours = this.entries.get(key);
      if (!ours || newValue !== null || JSON.parse(oldValue).value !== ours.value) return;
      this.entries.delete(key); // a newer tab has sent it for us
      this.onChange();
    });
    addEventListener("pagehide", () => this.sendAtOnce());
    document.addEventListener("visibilitychange", () => this.send());
    addEventListener("beforeunload", event => {
      if (this.entries.size && (this.failure || this.refused().length)) event.preventDefault();
    });
  }

  nameOf({ script, part, box, remark = "" }) {
    return `${this.prefix}${script} ${part} ${box} ${remark}`;
  }

  waiting(where) { return this.entries.get(this.nameOf(where)); }

  refused() { return [...this.entries.values()].filter(entry => entry.refused); }

  put(entry, typing = false) {
    const name = this.nameOf(entry);
    entry = { ...entry, seen: this.entries.get(name)?.seen ?? entry.seen ?? [] };
    this.entries.set(name, entry);
    storage.set(name, entry);
    this.sendIn(typing ? PAUSE : 0);
    this.onChange();
  }

  // Send an entry again, now that the marker has seen what it replaces.
  insist(entry) {
    entry.seen = [entry.refused.theirs];
    this.put({ ...entry, refused: undefined });
  }

  drop(entry) {
    const name = this.nameOf(entry);
    this.entries.delete(name);
    // Another tab may have something else waiting for the same box.
    if (storage.get(name)?.value === entry.value) storage.remove(name);
  }

  sendIn(milliseconds) {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.send(), milliseconds);
  }

  next() { return [...this.entries.values()].find(entry => !entry.refused); }

  async send() {
    if (this.sending) return;
    this.sending = true;
    for (let entry; (entry = this.next()); ) {
      await this.sendOne(entry);
      this.onChange();
      if (this.failure) {
        this.sendIn(AGAIN);
        break;
      }
    }
    this.sending = false;
  }

  async sendOne(entry) {
    const before = [...entry.seen];
    // It may be saved without our hearing so, and what is typed next must be free to replace it.
    if (!entry.seen.includes(entry.value)) {
      entry.seen.push(entry.value);
      storage.set(this.nameOf(entry), entry);
    }
    const reply = await ask("enter", { ...entry, seen: before });
    const latest = this.waiting(entry); // more may have been typed meanwhile
    this.failure = [200, 400, 409].includes(reply.status) ? "" : reply.error;
    if (reply.status === 200) {
      if (latest === entry) this.drop(entry);
      else if (latest) latest.seen = [entry.value];
      this.onSaved(entry);
    } else if (!this.failure) {
      entry.refused = reply;
      if (latest) latest.seen = before;
    }
  }

  // The tab is closing, and there is no time to wait for replies. The desk ignores a repeat.
  sendAtOnce() {
    for (const entry of this.entries.values()) if (!entry.refused) ask("enter", entry);
  }
}
