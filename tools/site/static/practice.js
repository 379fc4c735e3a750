// The book's fl.practice: a question, a box or options, the verdict, the working, and another one.
window.fishlibPractice = (() => {
  "use strict";

  const { check, say, element } = window.fishlibExercises;
  const mastery = window.fishlibMastery;
  const versions = window.fishlibVersions;

  const TO_MASTER = "Two in a row at the first try, with no help, and it is mastered.";
  const NOT_LOADED = "This question could not be loaded. Check your connection, or that the book's folder is whole.";
  const NOT_KEPT = "This browser is not keeping your answers. You can go on, but they will be forgotten when you leave this page.";
  const NOTHING_DUE = "Nothing is due for review just now. Questions that you miss will come back here, and so, after a while, will those that you know. Each chapter ends with its own practice.";

  const html = (content) => Object.assign(element("div", "", "fl-prose"), { innerHTML: content });
  const quiet = (words) => element("p", words, "fl-quiet");
  const link = (words, path) => Object.assign(element("a", words), { href: versions.address(path) });

  function group(tag, className, ...parts) {
    const whole = element(tag, "", className);
    whole.append(...parts);
    return whole;
  }

  function button(words, action, className = "") {
    return Object.assign(element("button", words, className), { type: "button", onclick: action });
  }

  function repeatNote({ count }) {
    if (count === 1) return "You have met this question before: the book has only one of its kind.";
    return `You have met all ${count} of this kind that the book has, so they now repeat.`;
  }

  function asked(version) {
    const question = html(version.asks);
    if (version.picture) {
      const { src, alt, size: [width, height] } = version.picture;
      question.append(Object.assign(element("img", "", "fl-figure"), { src, alt, width, height }));
      window.fishlibReading.offerToEnlarge(question.lastChild);
    }
    if (version.isRepeat) question.prepend(quiet(repeatNote(version)));
    return question;
  }

  function numberBox({ unit, marking }, answer) {
    const field = Object.assign(element("input"), { type: "text", autocomplete: "off", spellcheck: false });
    // No keypad for decimals: it may lack a minus sign, and its absence would give the sign away.
    const label = group("label", "", unit ? `Your answer (${unit})` : "Your answer", field);
    const form = group("form", "fl-fields", label, element("button", "Check"));
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      answer(check([field.value], marking));
    });
    return form;
  }

  function optionButtons({ options }, answer) {
    const buttons = options.map((option, k) =>
      button(`(${String.fromCharCode(97 + k)}) ${option.words}`, () => {
        buttons.forEach((other, j) => other.setAttribute("aria-pressed", j === k));
        answer(option);
      }),
    );
    return group("div", "fl-options", ...buttons);
  }

  // One question in front of the reader. As in the notebook, only the first thing done counts:
  // an answer, or a look at the hint or the working.
  function attempt(kind, version, another) {
    const feedback = element("p", "", "fl-feedback");
    const standing = quiet("");
    const status = group("div", "", feedback, standing);
    status.setAttribute("role", "status");
    const help = Object.assign(element("div", "", "fl-help"), { tabIndex: -1 });
    let counted = false;

    function count(right) {
      if (counted) return;
      counted = true;
      mastery.see(kind, version.id);
      mastery.count(kind, right);
    }

    function reveal(title, content, spent) {
      help.replaceChildren(element("b", title), html(content));
      spent.forEach((control) => (control.hidden = true));
    }
    const showWorking = () => reveal("The working", version.working, [hint, working]);

    function answer(said) {
      say(feedback, said);
      if (said.verdict === "Not answered") return;
      count(said.verdict === "Right");
      const { words, mastered } = mastery.standing(kind);
      const remarks = window.fishlibStorage.works() ? [] : [NOT_KEPT];
      if (said.verdict === "Right") {
        remarks.unshift(`${kind.title}: ${words}.`, mastered ? "" : TO_MASTER);
        showWorking();
      }
      standing.textContent = remarks.join(" ");
    }

    const lookAt = (show) => () => {
      count(false);
      show();
      help.focus(); // the button has gone, and a screen reader should hear what came
    };
    const hint = button("Hint", lookAt(() => reveal("Hint", version.hint, [hint])));
    const working = button("Show the working", lookAt(showWorking));
    const onward = button("Another one", () => {
      mastery.see(kind, version.id);
      another();
    });
    const answers = (version.options ? optionButtons : numberBox)(version, answer);
    return [asked(version), answers, status, help, group("div", "fl-actions", hint, working, onward)];
  }

  // Gives a function that puts the next of the `turns` in the box.
  // A quick question needs no word of where it is taught.
  function asker(box, turns, isQuick = false) {
    let loading = false;

    async function ask(byReader) {
      if (loading) return;
      loading = true;
      const kind = turns.next().value;
      const version = kind && (await versions.next(kind));
      loading = false;
      box.dataset.kind = kind?.name ?? "";
      const another = () => ask(true);
      if (version) box.replaceChildren(...attempt(kind, version, another));
      else if (kind) box.replaceChildren(element("p", NOT_LOADED), group("div", "fl-actions", button("Try again", another)));
      else box.replaceChildren(element("p", NOTHING_DUE));
      if (kind && !isQuick) {
        const chapter = kind.name.split(".")[0];
        box.append(group("p", "fl-quiet", `Taught in chapter ${chapter}: `, link(kind.section, kind.taught)));
      }
      if (!byReader) return;
      // To the question and not its box, or a phone's keyboard would cover what is asked.
      box.firstChild.tabIndex = -1;
      box.firstChild.focus({ preventScroll: true });
      box.scrollIntoView({ block: "nearest" });
    }

    return ask;
  }

  document.addEventListener("DOMContentLoaded", () => {
    for (const box of document.querySelectorAll(".fl-practice")) {
      const { kinds, quick } = JSON.parse(box.dataset.holds);
      const ask = asker(box, mastery.roundTheChapter(kinds), quick);
      // A question is loaded as it nears the screen. Until then, the Tab key needs somewhere to stop.
      box.append(group("div", "fl-actions", button("Show a question", () => ask(true))));
      const whenNear = new IntersectionObserver((entries) => {
        if (!entries.some((entry) => entry.isIntersecting)) return;
        whenNear.disconnect();
        if (!box.dataset.kind) ask(box.contains(document.activeElement));
      }, { rootMargin: "100% 0px" });
      whenNear.observe(box);
    }
  });

  return { asker, group, link, NOT_KEPT };
})();
