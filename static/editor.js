// Editors: sections that depend on a choice, focus after a swap, and a guard against losing what was typed.
(() => {
  const form = () => document.getElementById("editor");
  let edits = 0; // tells a preview of the form as it is from one of the form as it was

  function valueOf(name) {
    const controls = [...document.getElementsByName(name)];
    return controls.findLast((control) => !["checkbox", "radio"].includes(control.type) || control.checked)?.value ?? "";
  }

  function showChosenSections() {
    for (const section of document.querySelectorAll("[data-when]")) {
      const chosen = section.dataset.is.split("|").includes(valueOf(section.dataset.when));
      section.hidden = !chosen && !section.querySelector(".error:not(:empty):not([hidden])");
    }
  }

  function reveal(element) {
    for (let outer = element; outer; outer = outer.parentElement) {
      if (outer.tagName === "DETAILS") outer.open = true;
      if (outer.dataset.when) outer.hidden = false;
    }
    const controls = "input:not([type=hidden]), select, textarea";
    const control = element.matches(`${controls}, [tabindex]`) ? element : element.querySelector(controls) ?? element.querySelector("button");
    control?.focus({ preventScroll: true });
    (element.offsetHeight > innerHeight / 2 ? control ?? element : element).scrollIntoView({ block: "nearest" });
  }

  document.addEventListener("input", ({ target }) => {
    if (!target.closest("#editor")) return;
    edits += 1;
    form().toggleAttribute("data-unsaved", true);
    form().classList.add("stale"); // dims the previews until they have caught up
    showChosenSections();
  });

  // Choosing a file changes nothing until its tool is used.
  document.addEventListener("input", (event) => event.target.matches(".tool [type=file]") && event.stopPropagation(), true);

  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-reveal]");
    const field = link && document.getElementById(link.hash.slice(1));
    if (!field) return;
    event.preventDefault();
    reveal(field);
  });

  // Enter inside a tool uses that tool, rather than saving the whole form.
  document.addEventListener("keydown", (event) => {
    const button = event.target.matches("input") && event.target.closest(".tool")?.querySelector("[data-tool]");
    if (event.key !== "Enter" || !button || event.defaultPrevented) return;
    event.preventDefault();
    button.click();
  });

  let opened = [];
  let previews = [];
  let scrolled = 0;
  let answer = null;
  document.addEventListener("htmx:beforeSwap", ({ detail }) => {
    if (detail.target !== form()) return;
    edits += 1;
    opened = [...form().querySelectorAll("details[open][id]")].map(({ id }) => id);
    previews = [...form().querySelectorAll(".preview")].map(({ id, offsetHeight }) => [id, offsetHeight]);
    scrolled = scrollY;
  });

  document.addEventListener("htmx:afterSwap", ({ target }) => {
    if (target !== form()) return;
    for (const id of opened) document.getElementById(id)?.toggleAttribute("open", true);
    // Holding their heights until they are drawn again keeps the page from jumping.
    for (const [id, height] of previews) document.getElementById(id)?.style.setProperty("min-height", `${height}px`);
    showChosenSections();
    scrollTo(0, scrolled);
    const next = document.getElementById("problems") ?? document.getElementById(form().dataset.focus);
    answer = next?.matches(".tool") && !next.querySelector("[aria-invalid]") ? next.lastElementChild : null;
    if (answer) next.querySelector("[data-tool]").focus({ preventScroll: true });
    else if (next) reveal(next);
    answer?.scrollIntoView({ block: "nearest" });
  });

  // What a tool answered stays in sight while a preview grows above it, until the user moves on.
  document.addEventListener("htmx:oobAfterSwap", () => answer?.scrollIntoView({ block: "nearest" }));
  for (const name of ["wheel", "pointerdown", "keydown", "input"]) addEventListener(name, () => (answer = null), { passive: true });

  // A form that has been sent is about to be replaced, and its preview would only hold up the answer.
  document.addEventListener("htmx:confirm", (event) => {
    if (event.target.matches("[data-previewer]") && form().matches(".htmx-request")) event.preventDefault();
  });
  document.addEventListener("htmx:beforeRequest", ({ detail }) => {
    detail.xhr.edits = edits;
    if (!detail.elt.matches("[data-previewer]")) return;
    // On the element itself, which may have left the page by the time that its answer comes.
    detail.elt.addEventListener("htmx:beforeOnLoad", (event) => {
      if (detail.xhr.edits !== edits) event.preventDefault();
      else if (detail.xhr.status === 200) form().classList.remove("stale");
    }, { once: true });
  });
  document.addEventListener("htmx:beforeOnLoad", ({ detail }) => {
    if (detail.xhr.getResponseHeader("HX-Redirect")) form().removeAttribute("data-unsaved");
  });
  document.addEventListener("submit", ({ target }) => {
    if (target === form() && !target.hasAttribute("hx-post")) target.removeAttribute("data-unsaved");
  });
  addEventListener("beforeunload", (event) => {
    if (form()?.hasAttribute("data-unsaved") && !form().querySelector("[value=calculate]")) event.preventDefault();
  });
  showChosenSections();
})();
