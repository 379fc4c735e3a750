// Lay each slide out on as many pages as it needs. Only the browser knows its own fonts' widths.
"use strict";

const fitSlide = (() => {
  const TEXT_SIZES = [36, 32, 28, 24]; // the largest that needs no extra page wins
  const READABLE = 1.25; // at this scale a figure's 12-point lettering is 21 px
  const LARGEST = 1.8;
  const SMALLEST = 0.7;
  const WHOLE = "tr, .line, .picture, .hands, .math, .unbroken, img"; // never cut through these

  const bottom = (element) => element.getBoundingClientRect().bottom;
  const tooWide = (element, body) => element.offsetWidth > body.clientWidth;
  const fits = (body) => !body.lastElementChild || bottom(body.lastElementChild) <= bottom(body) + 0.5;

  // Give each row one cell for each column, so that a table can be cut anywhere.
  function unspan(table) {
    [...table.rows].forEach((row, r) => {
      for (let c = 0; c < row.cells.length; c++) {
        const cell = row.cells[c];
        const { colSpan, rowSpan } = cell;
        cell.colSpan = cell.rowSpan = 1;
        for (let k = 1; k < colSpan; k++) cell.after(cell.cloneNode(true));
        for (let k = 1; k < rowSpan; k++) {
          const below = table.rows[r + k];
          below?.insertBefore(cell.cloneNode(true), below.cells[c] ?? null);
        }
      }
    });
  }

  // A table too wide for the slide becomes several, each with the labels of the rows.
  function narrow(table, body) {
    for (const remedy of ["small", "close", "wrapped"]) {
      if (tooWide(table, body)) table.classList.add(remedy);
    }
    if (!tooWide(table, body)) return;
    table.classList.remove("wrapped");
    unspan(table);
    const cells = [...table.rows[table.rows.length - 1].cells];
    const labels = Math.max(1, cells.findIndex((cell) => cell.tagName === "TD"));
    const columns = cells.length - labels;
    for (let count = 2; count <= columns; count++) {
      const each = Math.ceil(columns / count);
      const parts = Array.from({ length: Math.ceil(columns / each) }, (_, k) => {
        const part = table.cloneNode(true);
        for (const row of part.rows) {
          [...row.cells].slice(labels).forEach((cell, c) => Math.floor(c / each) === k || cell.remove());
        }
        return part;
      });
      table.after(...parts);
      if (parts.every((part) => !tooWide(part, body))) return table.remove();
      parts.forEach((part) => part.remove());
    }
    table.classList.add("wrapped", "squeezed");
  }

  // Take from the end of `element` until the page fits, and return what was taken.
  function cut(element, body) {
    const rest = element.cloneNode(false);
    if (element.tagName === "TABLE") unspan(element);
    for (const node of [...element.childNodes]) {
      if (node.nodeType !== Node.TEXT_NODE) continue;
      const layoutOnly = !node.data.trim() && element.matches("div, table, tbody, ul, ol");
      node.replaceWith(...(layoutOnly ? [] : node.data.split(/(?<=\s)/)));
    }
    const least = element.tHead ? 2 : 1;
    while (!fits(body) && element.childNodes.length > least) rest.prepend(element.lastChild);
    const last = element.lastChild;
    if (!fits(body) && last?.nodeType === Node.ELEMENT_NODE && !last.matches(WHOLE)) {
      const inner = cut(last, body);
      if (inner) rest.prepend(inner);
    }
    if (!rest.hasChildNodes()) return null;
    // Two rows on their own look lost, so a last page takes a few more.
    while (rest.matches("tbody, pre") && rest.children.length < 4 && element.children.length > 5) {
      rest.prepend(element.lastChild);
    }
    if (element.tHead) rest.prepend(element.tHead.cloneNode(true));
    if (element.tagName === "OL") rest.start = element.start + element.children.length;
    return rest;
  }

  function scale(picture, factor) {
    picture.style.setProperty("--width", `${Math.floor(picture.dataset.width * factor)}px`);
    picture.style.setProperty("--height", `${Math.floor(picture.dataset.height * factor)}px`);
    picture.dataset.scale = factor.toFixed(2);
  }

  const widest = (picture, body) => Math.min(LARGEST, body.clientWidth / picture.dataset.width);

  // A show of hands keeps its picture in view with the options and the answer. Once the text is
  // at its smallest, the heading gives way, and then the picture itself.
  function makeRoom(picture, body, size) {
    scale(picture, Math.min(READABLE, widest(picture, body)));
    if (fits(body) || size !== TEXT_SIZES.at(-1)) return;
    body.parentElement.classList.add("bare");
    const over = Math.max(0, bottom(body.lastElementChild) - bottom(body));
    scale(picture, Math.max(SMALLEST, picture.dataset.scale - over / picture.dataset.height - 0.02));
  }

  // Pictures take all the room that is left. A tall one takes the heading's too: it has its own.
  function fill(body) {
    for (const picture of body.querySelectorAll(".picture")) {
      const most = () => {
        const spare = bottom(body) - bottom(body.lastElementChild);
        return Math.min(widest(picture, body), +picture.dataset.scale + spare / picture.dataset.height - 0.01);
      };
      if (body.children.length === 1 && most() < Math.min(READABLE, widest(picture, body)) - 0.05) {
        body.parentElement.classList.add("bare");
      }
      scale(picture, most());
    }
  }

  // Room that is still left goes between the blocks, and a little above them.
  function spread(body) {
    const spare = bottom(body) - bottom(body.lastElementChild);
    const gap = Math.max(0, Math.min(22, spare / (body.children.length + 1)));
    body.style.setProperty("--gap", `${Math.floor(gap)}px`);
    body.style.paddingTop = `${Math.max(0, Math.floor((bottom(body) - bottom(body.lastElementChild)) / 4))}px`;
  }

  const leadsIn = (block) => block.matches("h3, h4") || (block.matches("p") && /:\s*$/.test(block.textContent));

  function layOut(section, blocks, size) {
    const pages = [];
    let body;
    const turn = () => {
      const page = document.createElement("section");
      body = Object.assign(document.createElement("div"), { className: "body" });
      page.style.setProperty("--text", `${size}px`);
      page.append(section.querySelector("h2").cloneNode(true), body);
      section.before(page);
      pages.push(page);
    };
    turn();
    const waiting = [...blocks];
    while (waiting.length) {
      const block = waiting.shift();
      body.append(block);
      block.querySelectorAll("table").forEach((table) => narrow(table, body));
      if (block.matches(".picture")) scale(block, Math.min(READABLE, widest(block, body)));
      body.querySelectorAll(".hands .picture").forEach((picture) => makeRoom(picture, body, size));
      if (fits(body)) continue;
      const before = block.previousElementSibling;
      const room = bottom(body) - block.getBoundingClientRect().top;
      const cutAnyway = block.offsetHeight > body.clientHeight && room > body.clientHeight / 2;
      if (!block.matches(WHOLE) && (!before || cutAnyway)) {
        const rest = cut(block, body);
        if (rest) waiting.unshift(rest);
        if (before && !fits(body)) waiting.unshift(body.removeChild(block));
      } else if (before) {
        waiting.unshift(body.removeChild(block));
        if (leadsIn(before) && before.previousElementSibling) waiting.unshift(body.removeChild(before));
      }
      if (waiting.length) turn();
    }
    return pages;
  }

  // Turning to a page is itself a step, so what stands first on it is not held back.
  function holdBack(body) {
    const first = body.firstElementChild?.dataset.step;
    for (const block of body.children) {
      if (block.dataset.step === first) continue;
      block.classList.add("fragment");
      block.dataset.fragmentIndex = block.dataset.step - first - 1;
    }
  }

  return (section) => {
    for (const table of section.querySelectorAll(".step > table")) {
      const wrapper = Object.assign(document.createElement("div"), { className: "output" });
      table.replaceWith(wrapper);
      wrapper.append(table);
    }
    const blocks = [...section.querySelectorAll(".step")].flatMap((step, k) =>
      [...step.children].map((block) => ((block.dataset.step = k), block)),
    );
    if (!blocks.length) return section.remove();
    let fewest = Infinity;
    const counts = TEXT_SIZES.map((size) => {
      if (fewest === 1) return Infinity;
      const trial = layOut(section, blocks.map((block) => block.cloneNode(true)), size);
      const optionsParted = trial.slice(1).some((page) => page.querySelector(".hands"));
      const count = trial.length + (optionsParted ? 100 : 0); // worse than any number of pages
      trial.forEach((page) => page.remove());
      fewest = Math.min(fewest, count);
      return count;
    });
    const pages = layOut(section, blocks, TEXT_SIZES[counts.indexOf(fewest)]);
    pages.forEach((page, k) => {
      const body = page.querySelector(".body");
      if (pages.length > 1) page.querySelector("h2").dataset.part = `${k + 1}/${pages.length}`;
      fill(body);
      spread(body);
      holdBack(body);
      page.append(section.querySelector("aside.notes").cloneNode(true));
    });
    section.remove();
  };
})();
