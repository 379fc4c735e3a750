// When a kind of question is mastered, and when the review brings it back. This follows
// fishlib/course/practice/review.py, and tests/test_book_practice.py holds the two together.
window.fishlibMastery = (() => {
  "use strict";

  const { recallRecord, amend } = window.fishlibStorage;
  const DAY = 24 * 60 * 60 * 1000;
  const TO_MASTER = 2;
  const WAITS = [0, DAY, 14 * DAY]; // by the right answers in a row
  const WORDS = ["to try again", "right once", "mastered"];

  const key = (kind) => `${kind.name}.practice`;
  function list(kind, part) {
    const found = recallRecord(key(kind))[part];
    return Array.isArray(found) ? found : [];
  }

  // `right` means at the first try, with no hint or working.
  function count(kind, right) {
    amend(key(kind), { answers: [...list(kind, "answers"), { time: Date.now(), right }] });
  }

  function standing(kind, now = Date.now()) {
    const answers = list(kind, "answers").filter((answer) => Number.isFinite(answer?.time));
    if (!answers.length) return { tried: false, mastered: false, due: false, words: "not tried" };
    const inARow = answers.reduce((run, answer) => (answer.right === true ? run + 1 : 0), 0);
    const stage = Math.min(inARow, TO_MASTER);
    const waited = Math.abs(now - answers.at(-1).time); // a clock set wrong must not put it off
    return { tried: true, mastered: stage === TO_MASTER, due: waited >= WAITS[stage], words: WORDS[stage] };
  }

  // The ids of the versions that the reader has met, the longest ago first.
  const seen = (kind) => list(kind, "seen");
  const see = (kind, id) => amend(key(kind), { seen: [...seen(kind).filter((x) => x !== id), id] });

  const anyOf = (things) => things[Math.floor(Math.random() * things.length)];

  // Every kind in turn, without end. Each round starts with those not yet mastered.
  function* roundTheChapter(kinds) {
    for (;;) yield* [...kinds].sort((a, b) => standing(a).mastered - standing(b).mastered);
  }

  // What is due, in any order, or null while nothing is. Each has its turn before any has a second.
  function* mixedReview(kinds) {
    let had = [];
    for (;;) {
      const due = kinds.filter((kind) => standing(kind).due);
      if (due.every((kind) => had.includes(kind))) had = due.length > 1 ? had.slice(-1) : [];
      const kind = anyOf(due.filter((x) => !had.includes(x))) ?? null;
      had.push(kind);
      yield kind;
    }
  }

  return { count, standing, seen, see, anyOf, roundTheChapter, mixedReview };
})();
