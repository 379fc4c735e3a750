// Shows one answer at a time, and moves through the class. Only the desk's own cleaned HTML is put
// on the page as HTML; everything else is text.

import { Outbox, ask, storage } from "./outbox.js";

const REMARK_KEYS = [..."asdfghjklzxvbtyp"];
const AHEAD = 3; // answers that are fetched before they are wanted
const POLL = 3000; // milliseconds between looks at what other markers and marking runs have done

const $ = id => document.getElementById(id);
const view = { part: null, handle: null, named: false, whole: false };
const answers = new Map(); // promises, by address and time of marking
const remarkKeys = new Map(); // by id; a key is not moved when another comment is deleted
const seen = {}; // what the two boxes were last filled with, or saved with
let assignment, outbox, state, shown, editing;
let draft; // the entry for a mark that is still being typed
let unreachable = "", said = "", newest = 0, choosing = false;

function make(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

const paragraph = (...children) => make("p", {}, ...children);
const flag = (...children) => make("p", { className: "flag" }, ...children);
const button = (onclick, ...children) => make("button", { onclick }, ...children);
const kbd = key => make("kbd", {}, key);
const squeezed = text => text.trim().replace(/\s+/g, " ");
const signed = points => (Number(points) > 0 ? `+${points}` : points.replace("-", "−"));

// Drawing anew would lose the focus and repeat an alert, so it is done only when `data` changes.
function fill(id, data, draw) {
  const node = $(id), text = JSON.stringify(data);
  if (node.drawn === text) return;
  const focused = node.contains(document.activeElement) && document.activeElement;
  node.drawn = text;
  node.replaceChildren(...draw());
  if (focused) ($(focused.id) ?? $("mark")).focus();
}

function say(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

// ---- Where we are

const place = () => state.scripts.findIndex(script => script.handle === view.handle);
const current = () => state.scripts[place()];
const where = (box, script = current()) => ({ script: script.handle, part: view.part.name, box });
const inBox = (box, script = current()) => outbox.waiting(where(box, script))?.value ?? script[box];

function has(remark, script = current()) {
  const waiting = outbox.waiting({ ...where("remark", script), remark: remark.id });
  return waiting?.value ?? script.remarks.includes(remark.id);
}

function isMarked(script) {
  return inBox("mark", script).trim() !== "" || state.remarks.some(x => x.points && has(x, script));
}

function wantsALook(script) {
  if (script.flags.length) return true;
  return !isMarked(script) && (view.part.written || script.checked < view.part.points);
}

function nextUnmarked() {
  const after = place() + 1;
  return [...state.scripts.slice(after), ...state.scripts.slice(0, after)].find(wantsALook);
}

// ---- Asking the desk

function canShow(reply) {
  unreachable = reply.error ?? (reply.scripts.length ? "" : "No notebook is marked. Run fishlib mark.");
  showSaving();
  return !unreachable;
}

async function refresh() {
  const turn = ++newest;
  const reply = await ask(`state?part=${view.part.name}`);
  if (turn !== newest || !canShow(reply)) return; // an old reply must not undo what was saved since
  const run = state && current()?.run;
  state = reply;
  if (!current()) return go(state.scripts[0]);
  showMarks();
  if (current().run !== run) showAnswer();
}

function fetchAnswer(script) {
  const { named, whole } = view;
  const address = `answer?${new URLSearchParams({ script: script.handle, part: view.part.name, named, whole })}`;
  const name = `${address} ${script.run}`;
  if (!answers.has(name)) {
    const promise = ask(address);
    promise.then(reply => reply.error && answers.delete(name));
    answers.set(name, promise);
    if (answers.size > 4 * AHEAD) answers.delete(answers.keys().next().value);
  }
  return answers.get(name);
}

// ---- Showing

async function showAnswer() {
  const script = current(), turn = (shown = {});
  const heading = `${view.whole ? "Whole notebook" : "Answer"} ${place() + 1} of ${state.scripts.length}`;
  // The last student's answer must never stand beside this student's boxes.
  for (const id of ["answer", "notices"]) $(id).replaceChildren();
  $("answer").ariaBusy = "true";
  say("who", heading);
  const reply = await fetchAnswer(script);
  if (turn !== shown) return;
  if (reply.error) {
    $("notices").append(flag(reply.error));
    setTimeout(() => turn === shown && showAnswer(), POLL);
    return;
  }
  shown.work = reply.work;
  say("who", reply.who ? `${heading}: ${reply.who}` : heading);
  $("notices").append(...reply.notices.map(x => flag(x)));
  $("answer").innerHTML = reply.html;
  $("answer").ariaBusy = "false";
  $("sheet").scrollTo(0, 0);
  const ahead = [...state.scripts.slice(place() + 1, place() + 1 + AHEAD), nextUnmarked()];
  for (const next of ahead) if (next && turn === shown) await fetchAnswer(next);
}

function showMarks() {
  const script = current(), { part } = view;
  for (const box of draft ? ["comment"] : ["mark", "comment"]) {
    // What is saved may be spelt otherwise than what is being typed: "7." or a last space.
    const same = box === "mark" ? Object.is(asNumber($(box).value), asNumber(inBox(box)))
      : squeezed($(box).value) === squeezed(inBox(box));
    if (!same) {
      $(box).value = inBox(box);
      if (box === "mark" && document.activeElement === $(box)) $(box).select();
    }
    seen[box] = script[box];
  }
  $("mark").ariaInvalid = String(!isValidMark());
  $("mark").placeholder = script.mark === "" ? script.points ?? "" : "";
  say("counts", whatCounts(script));
  const left = part.written ? `${state.progress[part.name].left} of ${state.scripts.length} left`
    : `${state.scripts.filter(x => x.checked < part.points).length} of ${state.scripts.length} lost points`;
  say("left", left);
  fill("flags", script.flags, () => script.flags.length ? [
    flag(script.flags.join("\n"), " ", button(KEYS.o, kbd("O"), " Keep it as it stands")),
  ] : []);
  showRemarks();
  showQuestions();
  showSaving();
}

function whatCounts(script) {
  const carried = state.remarks.some(remark => Number(remark.points) && has(remark));
  const check = view.part.written ? "" : `The check gave ${script.checked}. `;
  if (!isValidMark()) return `Give 0 to ${view.part.points}.`;
  if (draft) return `${check}Enter saves it, and Esc takes it back.`;
  if (inBox("mark") !== "") return check + (carried ? "Your typed mark counts, not the comments' points." : "");
  if (script.points === null) return isMarked(script) ? "" : "Not marked";
  return check + (isMarked(script) ? `${script.points}, from the comments` : "Type to overrule it.");
}

function showRemarks() {
  const taken = state.remarks.map(remark => remarkKeys.get(remark.id));
  const free = REMARK_KEYS.filter(key => !taken.includes(key));
  for (const { id } of state.remarks) if (!remarkKeys.get(id)) remarkKeys.set(id, free.shift());
  fill("remarks", state.remarks.map(x => [x, has(x)]), () => state.remarks.map(remark => {
    const key = remarkKeys.get(remark.id)?.toUpperCase(), id = `remark-${remark.id}`;
    const tick = make("input", { type: "checkbox", id, checked: has(remark), onchange: () => toggle(remark) });
    const label = make("label", { htmlFor: id }, key ? kbd(key) : "", " ",
      make("b", {}, signed(remark.points)), ` ${remark.words} `, make("small", {}, `(${remark.holders})`));
    const edit = button(() => openEditor(remark), key ? kbd(`Shift+${key}`) : "", " edit");
    return make("div", { className: "remark" }, tick, label, Object.assign(edit, { id: `edit-${id}` }));
  }));
}

function showQuestions() {
  const size = state.scripts.length;
  for (const part of assignment.parts) {
    const { left, flagged, overruled } = state.progress[part.name], id = `part-${part.name}`;
    const words = [
      part.written && (left ? `${left} left` : "done"),
      overruled && `${overruled} overruled`,
      flagged && `${flagged} to look at again`,
    ].filter(Boolean);
    $(id).ariaCurrent = String(part === view.part);
    fill(id, [words, size], () => [
      part.title,
      make("small", {}, words.join(", ")),
      part.written ? make("progress", { max: size, value: size - left, ariaHidden: "true" }) : "",
    ]);
  }
  say("others", state.others ? `Not shown: ${state.others} with no notebook that was run. See marks.csv.` : "");
}

function showSaving() {
  const refused = outbox.refused(), count = outbox.entries.size;
  const failure = (count && outbox.failure) || unreachable;
  const unsaved = Boolean(refused.length || (count && failure));
  say("saved", unsaved ? `NOT SAVED: ${count}` : draft ? "Not saved yet" : count ? "Saving…" : "All saved");
  $("saved").className = unsaved ? "unsaved" : "";
  document.title = `${unsaved || draft ? "NOT SAVED: " : ""}The marking desk`;
  const kept = count ? `NOT SAVED. ${failure} What you typed is kept in this browser, and is sent when the desk answers.` : failure;
  fill("trouble", [failure && kept, refused], () => [failure ? paragraph(kept) : "", ...refused.map(refusal)]);
  const problems = [...(state?.problems ?? []), said].filter(Boolean);
  fill("problems", problems, () => problems.map(x => paragraph(x)));
}

function refusal(entry, k) {
  const title = assignment.parts.find(part => part.name === entry.part)?.title ?? entry.part;
  const number = state?.scripts.findIndex(script => script.handle === entry.script) + 1;
  const { theirs, error } = entry.refused, clash = theirs !== undefined;
  const why = clash ? `It has been changed elsewhere to “${theirs}”.` : error;
  const what = entry.box === "remark" ? "reusable comment" : `${entry.box} “${entry.value}”`;
  return paragraph(
    `NOT SAVED: your ${what} for answer ${number} of ${title}. ${why}`,
    clash ? button(() => outbox.insist(entry), k ? "" : kbd("M"), " Use mine") : "",
    button(() => discard(entry), k ? "" : kbd("E"), " Erase mine"),
  );
}

// ---- Moving

function go(script) {
  finishMark();
  draft = null;
  outbox.send();
  view.handle = script.handle;
  said = "";
  history.replaceState(null, "", `#${view.part.name}/${script.handle}`);
  for (const box of ["mark", "comment"]) $(box).value = inBox(box);
  showMarks();
  showAnswer();
  toMark();
}

function move(script, otherwise) {
  if (!isValidMark()) return toMark();
  if (script) return go(script);
  outbox.send();
  tell(otherwise);
}

function next() {
  const more = nextUnmarked() ? "N goes to one that is left." : "Q chooses another question.";
  move(state.scripts[place() + 1], `That was the last answer. ${more}`);
}

// Stays with the same student for a checked part, which is looked at because of something they wrote.
async function choose(part, handle = part.written ? null : view.handle) {
  choosing = true; // a key pressed now is meant for the new question, and must not mark the old
  const reply = await ask(`state?part=${part.name}`);
  choosing = false;
  if (!canShow(reply)) return;
  newest++;
  [state, view.part] = [reply, part];
  say("title", part.title);
  say("out-of", `of ${part.points}`);
  say("next-unmarked", part.written ? "next unmarked" : "next that lost points");
  $("asks").replaceChildren(...(part.asks ? [make("b", {}, "Full marks for: "), part.asks] : []));
  $("model").innerHTML = part.model;
  $("question").innerHTML = part.question;
  $("as-set").hidden = !part.question;
  $("guide").scrollTo(0, 0);
  go(state.scripts.find(x => x.handle === handle) ?? state.scripts.find(wantsALook) ?? state.scripts[0]);
}

function toMark() {
  $("mark").focus();
  $("mark").select();
}

function tell(words) {
  said = words;
  showSaving();
}

function switchView(name) {
  $(name).ariaPressed = String((view[name] = !view[name]));
  showAnswer();
}

// ---- Entering

function asNumber(text) {
  const plain = text.trim().replace(",", ".");
  return plain === "" ? null : /^\+?(\d+\.?\d*|\.\d+)$/.test(plain) ? Number(plain) : NaN;
}

const isValidMark = () => asNumber($("mark").value) <= view.part.points;

// A comment is saved as it grows. A mark waits until it is finished, since 2 may be the start of 25.
function typed(box) {
  const entry = { ...where(box), value: $(box).value, seen: [seen[box]], work: shown.work };
  if (box === "mark") draft = entry;
  else outbox.put(entry, true);
  showMarks();
}

function finishMark() {
  if (!draft) return;
  const entry = draft, waiting = outbox.waiting(entry);
  if (!isValidMark() && waiting && !waiting.refused) return; // it would displace a good mark
  draft = null;
  outbox.put(entry);
  if (document.activeElement === $("mark")) $("mark").select(); // the next digit starts a new mark
  if (current()) showMarks();
}

function takeBackMark() {
  draft = null;
  showMarks();
  toMark();
}

function toggle(remark) {
  outbox.put({ ...where("remark"), remark: remark.id, value: !has(remark), work: shown.work });
  showMarks();
}

// Until the desk's own account arrives, the page's must not fall back to what was there before.
function onSaved({ script: handle, part, box, remark, value }) {
  const script = state?.part === part && state.scripts.find(x => x.handle === handle);
  if (script && box === "remark") {
    script.remarks = [...script.remarks.filter(id => id !== remark), ...(value ? [remark] : [])];
  } else if (script && box !== "settle") {
    script[box] = value;
    if (script === current()) seen[box] = value;
  }
  newest++;
  if (state && !outbox.next()) refresh();
}

function discard(entry) {
  outbox.drop(entry);
  showMarks();
  refresh();
}

async function updateSheet() {
  await outbox.send();
  tell("Updating marks.csv and the feedback pages. You can go on marking.");
  const reply = await ask("update", {});
  tell(reply.error ?? reply.said);
}

// ---- Reusable comments

const draftName = () => `fishlib ${assignment.id} draft ${view.part.name} ${editing.id ?? ""}`;

function openEditor(remark = { words: "", points: "" }) {
  editing = { id: remark.id, seen: [remark.words, remark.points], holders: remark.holders };
  const halfTyped = storage.get(draftName()); // when a tab was closed
  const { words, points } = halfTyped ?? { words: remark.words, points: signed(remark.points) };
  [$("words").value, $("points").value] = [words, points];
  say("editor-title", remark.id ? `Change this for all who have it (${remark.holders})` : "New reusable comment");
  const rule = view.part.written
    ? "A comment with points marks the answer, counting from full marks: -2 gives two less than full marks, and 0 gives full marks."
    : "Points count from the check's mark: -2 takes two off, and +1 adds one.";
  say("points-rule", `${rule} Leave this empty for a comment that does not touch the mark. A mark that you type counts instead of any points.`);
  say("editor-trouble", "");
  $("delete").hidden = !remark.id;
  $("editor").showModal();
}

async function keepRemark(deleting = false) {
  if (editing.busy) return;
  const { id, seen } = editing, points = $("points").value;
  if (!deleting && asNumber(points) > 0 && !points.includes("+")) {
    return say("editor-trouble", `Give a sign: -${points.trim()} takes points off.`);
  }
  editing.busy = true;
  const reply = await ask("remark", { part: view.part.name, id, seen, words: $("words").value, points, delete: deleting });
  editing.busy = false;
  if (reply.theirs) {
    editing.seen = reply.theirs;
    const [words, theirs] = reply.theirs;
    reply.error = `It has been changed elsewhere to “${signed(theirs)} ${words}”. Save again to replace that.`;
  }
  if (reply.error) return say("editor-trouble", `NOT SAVED. ${reply.error}`);
  if (!id) state.remarks.push({ id: reply.id, words: $("words").value, points: points.replace("+", ""), holders: 0 });
  if (!id) toggle(reply);
  closeEditor();
  refresh();
}

function closeEditor() {
  storage.remove(draftName());
  $("editor").close();
  toMark();
}

// ---- Keys

function scroll(id, pages) {
  $(id).scrollBy(0, pages * $(id).clientHeight);
}

const KEYS = {
  enter: next,
  "shift+enter": () => move(state.scripts[place() - 1], "That was the first answer."),
  n: () => move(nextUnmarked(), "None is left in this question. Q chooses another."),
  c: () => $("comment").focus(),
  r: () => openEditor(),
  q: () => $(`part-${view.part.name}`).focus(),
  w: () => switchView("whole"),
  i: () => switchView("named"),
  u: updateSheet,
  o: () => current().flags.length && outbox.put({ ...where("settle"), value: true, work: shown.work }),
  m: () => outbox.refused()[0]?.refused.theirs !== undefined && outbox.insist(outbox.refused()[0]),
  e: () => outbox.refused().length && discard(outbox.refused()[0]),
  escape: takeBackMark,
};
for (const [key, pages] of Object.entries({ arrowdown: 0.2, arrowup: -0.2, " ": 0.85, pagedown: 0.85, pageup: -0.85 })) {
  KEYS[key] = () => scroll("sheet", pages);
  KEYS[`shift+${key}`] = () => scroll("guide", pages);
}

// On a keyboard with another alphabet, a letter counts by where it lies.
function keyOf(event) {
  const isOther = /^\p{L}$/u.test(event.key) && !/[a-z]/i.test(event.key) && event.code.startsWith("Key");
  return (isOther ? event.code.slice(3) : event.key).toLowerCase();
}

function ignore() {}

function actionFor(event) {
  const key = keyOf(event), { target, shiftKey } = event, plainEnter = key === "enter" && !shiftKey;
  if ($("editor").open) {
    if (key === "escape") return closeEditor;
    return plainEnter && target === $("words") && (() => $("points").select());
  }
  if (target === $("comment")) {
    if (plainEnter) return view.part.written && !isMarked(current()) ? toMark : next;
    return key === "escape" && toMark;
  }
  if (target.closest("nav") && ["arrowdown", "arrowup"].includes(key)) {
    const buttons = [...$("questions").querySelectorAll("button")];
    return () => buttons[buttons.indexOf(target) + (key === "arrowdown" ? 1 : -1)]?.focus();
  }
  if (target.matches("button") ? ["enter", " "].includes(key) : target.type === "checkbox" && key === " ") return null;
  if (target === $("guide") && /^(arrow|page| )/.test(key)) return null;
  const remark = state.remarks.find(x => remarkKeys.get(x.id) === key);
  if (remark) return () => event.repeat || (shiftKey ? openEditor(remark) : toggle(remark));
  // A stray letter is kept out of the mark.
  return KEYS[`${shiftKey ? "shift+" : ""}${key}`] ?? (/^\p{L}$/u.test(key) && ignore);
}

function listen() {
  addEventListener("keydown", event => {
    if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) return;
    const action = actionFor(event);
    if (!action) return;
    event.preventDefault();
    if (choosing) return;
    if (action !== ignore && action !== takeBackMark) finishMark();
    action();
  });
  // Going to another window finishes nothing: the box is then still the page's active element.
  $("mark").onblur = () => document.activeElement === $("mark") || finishMark();
  addEventListener("beforeunload", event => draft && event.preventDefault());
  for (const node of document.querySelectorAll("[data-key]")) {
    node.onclick = () => { finishMark(); toMark(); KEYS[node.dataset.key](); };
  }
  for (const box of ["mark", "comment"]) $(box).oninput = () => typed(box);
  $("editor-form").oninput = () => storage.set(draftName(), { words: $("words").value, points: $("points").value });
  $("editor-form").onsubmit = event => { event.preventDefault(); keepRemark(); };
  $("cancel").onclick = closeEditor;
  $("delete").onclick = () => confirm(`Take this comment from all who have it (${editing.holders})?`) && keepRemark(true);
}

async function start() {
  assignment = await ask("assignment");
  if (assignment.error) return $("trouble").append(paragraph(assignment.error));
  outbox = new Outbox(assignment.id, showSaving, onSaved);
  say("assignment", assignment.title);
  for (const part of assignment.parts) {
    const choice = Object.assign(button(() => choose(part), part.title), { id: `part-${part.name}` });
    $(part.written ? "written" : "checked").append(choice);
  }
  await outbox.send(); // what an earlier tab left unsaved
  const [name, handle] = location.hash.slice(1).split("/"), { parts } = assignment;
  await choose(parts.find(x => x.name === name) ?? parts.find(x => x.written) ?? parts[0], handle);
  if (!state) return;
  listen();
  for (;;) {
    await new Promise(resume => setTimeout(resume, POLL));
    if (!document.hidden) await refresh();
  }
}

start();
