// Helps a reader on a small screen, or with no mouse.
window.fishlibReading = (() => {
  "use strict";

  const MAY_SCROLL = ".math, .text_html, .pst-scrollable-table-container, .fl-window, .fl-prose, pre";

  // Whatever scrolls sideways must take the focus, or the arrow keys cannot move it.
  function letKeysScroll() {
    for (const box of document.querySelectorAll(`article :is(${MAY_SCROLL})`)) {
      if (box.scrollWidth > box.clientWidth) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  }

  // A whole figure fits a phone, but its lettering is small. The style hides this on a laptop.
  function offerToEnlarge(picture) {
    const frame = Object.assign(document.createElement("div"), { className: "fl-window" });
    const button = Object.assign(document.createElement("button"), {
      className: "fl-enlarge",
      textContent: "Enlarge",
    });
    picture.replaceWith(frame, button);
    frame.append(picture);
    button.addEventListener("click", () => {
      button.textContent = frame.classList.toggle("fl-large") ? "Fit to the page" : "Enlarge";
      letKeysScroll();
    });
  }

  // From a disk, a browser shows a linked file instead of saving it, and lets no page read it.
  // It does run scripts, so each notebook has a script beside it that calls fishlibSave.
  function saveFromDisk(link) {
    link.addEventListener("click", (event) => {
      event.preventDefault();
      window.fishlibSave = (text) => {
        const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
        Object.assign(document.createElement("a"), { href, download: link.download }).click();
      };
      document.head.append(Object.assign(document.createElement("script"), { src: `${link.href}.js` }));
    });
  }

  // Paper cannot be unfolded, so the answers to the guesses are open for as long as printing takes.
  addEventListener("beforeprint", () => {
    const closed = document.querySelectorAll(".fl-answer:not([open])");
    closed.forEach((answer) => (answer.open = true));
    addEventListener("afterprint", () => closed.forEach((answer) => (answer.open = false)), { once: true });
  });

  document.addEventListener("DOMContentLoaded", () => {
    if (location.protocol === "file:") {
      document.querySelectorAll(".fl-offers a[download]").forEach(saveFromDisk);
    }
    document.querySelectorAll(".fl-figure").forEach(offerToEnlarge);
    // The page changes size when it is turned, unfolded, or has its equations set.
    new ResizeObserver(letKeysScroll).observe(document.querySelector("main"));
  });

  return { offerToEnlarge };
})();
