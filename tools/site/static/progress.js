// The page "Your progress": the mixed review, and what has been mastered in each chapter.
(() => {
  "use strict";

  const { element, rightAnswer, pointsMade } = window.fishlibExercises;
  const { standing, mixedReview } = window.fishlibMastery;
  const { asker, group, link, NOT_KEPT } = window.fishlibPractice;
  const { recall, watch, works } = window.fishlibStorage;

  function inWords({ name, key_points: points }) {
    const made = pointsMade(name, points).length;
    if (made) return `in words, with ${made} of its ${points.length} points`;
    return String(recall(`${name}.words`) ?? "").trim() ? "written" : "not written";
  }

  function exerciseLine(exercise) {
    const { name, number, marking } = exercise;
    const isRight = Boolean(marking && rightAnswer(name, marking));
    const words = marking ? (isRight ? "right" : "not yet right") : inWords(exercise);
    return { isRight, item: element("li", `Exercise ${number}: ${words}`) };
  }

  function kindLine(kind) {
    const { words, mastered } = standing(kind);
    const item = group("li", "", link(kind.title, kind.taught), `: ${words}`);
    return { mastered, item };
  }

  // Gives a function that brings the chapter's lines up to date, and leaves it open or shut.
  function addChapter(box, { title, page, exercises, kinds }) {
    const tally = element("span", "", "fl-quiet");
    const list = element("ul");
    const summary = group("summary", "", element("b", title), " ", tally);
    box.append(group("details", "", summary, list, group("p", "", link(`Go to ${title}`, page))));
    return () => {
      const [done, practised] = [exercises.map(exerciseLine), kinds.map(kindLine)];
      const counts = [
        ["Exercises right", done.filter((x) => x.isRight), exercises.filter((x) => x.marking)],
        ["Kinds mastered", practised.filter((x) => x.mastered), kinds],
      ].filter(([, , all]) => all.length);
      const written = exercises.filter((x) => !x.marking && inWords(x) !== "not written");
      if (written.length) counts.push(["Answered in words", written, exercises.filter((x) => !x.marking)]);
      tally.textContent = counts.map(([what, some, all]) => `${what}: ${some.length} of ${all.length}.`).join(" ");
      list.replaceChildren(...[...done, ...practised].map((line) => line.item));
    };
  }

  document.addEventListener("DOMContentLoaded", () => {
    const box = document.querySelector(".fl-chapters");
    if (!box) return;
    const chapters = JSON.parse(box.dataset.holds);
    const updates = chapters.map((chapter) => addChapter(box, chapter));
    const kinds = chapters.flatMap((chapter) => chapter.kinds);
    const review = document.querySelector(".fl-review");
    const ask = asker(review, mixedReview(kinds));
    const note = element("p");
    review.before(note);
    watch(() => {
      updates.forEach((update) => update());
      const due = kinds.filter((kind) => standing(kind).due).length;
      note.textContent = works() ? (due ? `Kinds due for review: ${due}.` : "") : NOT_KEPT;
      if (!review.dataset.kind) ask(false); // a miss in another tab gives an idle review work
    });
  });
})();
