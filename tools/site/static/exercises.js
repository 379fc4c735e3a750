// Checks an answer against numbers that the library worked out when the book was built.
// `judge` follows Exercise.check, and tests/test_book.py holds the two to the same words.
window.fishlibExercises = (() => {
  "use strict";

  const { read, write } = window.fishlibNumbers;
  const { recall, remember, recallRecord, amend, watch } = window.fishlibStorage;

  function judge(answer, { right, tolerance, mistakes, lesson, subjects }) {
    const firstOff = (wanted, share) =>
      wanted.findIndex((x, k) => Math.abs(answer[k] - x) > 1e-12 + share * Math.abs(x));
    const near = (wanted, share) => firstOff(wanted, share) < 0;
    const notYet = (message) => ({ verdict: "Not yet", message });

    const k = firstOff(right, tolerance);
    if (k < 0) return { verdict: "Right", message: lesson };
    const known = mistakes.find(([, values]) => near(values, tolerance));
    if (known) return notYet(known[0]);
    const side = answer[k] > right[k] ? "high" : "low";
    const fault = `${subjects[k]} is ${write(answer[k])}, which is too ${side}.`;
    if (near(right, 0.025)) return notYet(`${fault} It is close: check your inputs and rounding.`);
    const isOutBy = (factor) => near(right.map((x) => x * factor), 0.01);
    const unit = "That is out by a factor of 1000. Check the unit asked for.";
    if (isOutBy(1000)) return notYet(unit);
    if (isOutBy(0.001)) return notYet(`${unit} If you typed a point between thousands, leave it out.`);
    return notYet(`${fault} For a nudge, open the hint below.`);
  }

  function check(typed, marking) {
    const readings = typed.map((text, k) => read(text, marking.right[k]));
    const unread = readings.find((reading) => reading.problem);
    if (unread) return { verdict: "Not answered", message: unread.problem };
    const remark = readings.map((reading) => reading.remark).filter(Boolean).join(" ");
    return { ...judge(readings.map((reading) => reading.value), marking), remark };
  }

  function element(tag, text = "", className = "") {
    return Object.assign(document.createElement(tag), { textContent: text, className });
  }

  function say(feedback, { verdict, message, remark }) {
    feedback.dataset.verdict = verdict;
    feedback.replaceChildren(element("b", `${verdict}.`), ` ${message}`);
    if (remark) feedback.append(" ", element("small", remark));
  }

  // What was typed is kept, and checked afresh, since a new edition may change the exercise.
  function rightAnswer(name, marking) {
    const typed = recall(name);
    const fits = Array.isArray(typed) && typed.length === marking.right.length;
    return fits && check(typed.map(String), marking).verdict === "Right" ? typed : null;
  }

  // Ticks are kept by their words, for the same reason.
  function pointsMade(name, points) {
    const { ticked } = recallRecord(`${name}.points`);
    return points.filter((point) => Array.isArray(ticked) && ticked.includes(point));
  }

  function keepWords(box) {
    const text = box.querySelector("textarea");
    const { name } = text.dataset;
    text.addEventListener("input", () => remember(`${name}.words`, text.value));
    const ticks = [...box.querySelectorAll("input")];
    const points = ticks.map((tick) => tick.value);
    box.querySelector("fieldset")?.addEventListener("change", () => {
      amend(`${name}.points`, { ticked: ticks.filter((tick) => tick.checked).map((tick) => tick.value) });
    });
    // Another tab's words show here at once, or the next key pressed here would replace them.
    watch(() => {
      const words = recall(`${name}.words`) ?? "";
      if (text.value !== words) text.value = words;
      const made = pointsMade(name, points);
      ticks.forEach((tick) => (tick.checked = made.includes(tick.value)));
      const tally = made.length ? `Your answer makes ${made.length} of the ${points.length} points.` : "";
      const status = box.querySelector(".fl-feedback");
      if (status && status.textContent !== tally) status.textContent = tally;
    });
  }

  function bringToLife(form, tally) {
    const marking = JSON.parse(form.dataset.marking);
    const fields = [...form.querySelectorAll("input")];
    const feedback = form.querySelector(".fl-feedback");

    function answer() {
      const typed = fields.map((field) => field.value);
      const said = check(typed, marking);
      say(feedback, said);
      if (said.verdict !== "Right") return;
      form.classList.add("fl-solved");
      remember(form.dataset.name, typed);
      tally();
    }

    form.addEventListener("submit", (event) => { event.preventDefault(); answer(); });
    const before = rightAnswer(form.dataset.name, marking);
    if (before) {
      fields.forEach((field, k) => { field.value = before[k]; });
      answer();
    }
  }

  document.addEventListener("DOMContentLoaded", () => {
    const forms = document.querySelectorAll(".fl-exercise");
    const score = element("span", "", "fl-score");
    const tally = () => {
      const solved = document.querySelectorAll(".fl-solved").length;
      score.textContent = `Right so far: ${solved} of the ${forms.length} that this page checks`;
    };
    document.querySelector(".fl-offers")?.append(score);
    forms.forEach((form) => bringToLife(form, tally));
    document.querySelectorAll(".fl-words").forEach(keepWords);
  });

  return { check, say, element, rightAnswer, pointsMade };
})();
