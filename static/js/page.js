// Small comforts. Every page works without them.

document.querySelector(".error-summary")?.focus();

// An error's link leads to its field's label; put the cursor in the field too.
document.addEventListener("click", (event) => {
  const link = event.target.closest(".error-summary a");
  const field = link && document.getElementById(link.hash.slice(1));
  if (!field) return;
  event.preventDefault();
  field.scrollIntoView();
  (field.querySelector("input, select, textarea") ?? field).focus({ preventScroll: true });
});

for (const button of document.querySelectorAll("[data-tick-all]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    for (const box of button.form.querySelectorAll("[data-untouched]")) box.checked = true;
  });
}

addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("main details")) details.open = true;
});

// If the session has ended, show the whole sign-in page instead of a piece of it.
document.addEventListener("htmx:beforeSwap", (event) => {
  const asked = new URL(event.detail.pathInfo.requestPath, location.href);
  if ([asked.pathname, location.pathname].includes(new URL(event.detail.xhr.responseURL).pathname)) return;
  event.detail.shouldSwap = false;
  location.reload();
});

for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = !navigator.clipboard;
  button.addEventListener("click", async () => {
    await navigator.clipboard.writeText(document.getElementById(button.dataset.copy).innerText);
    button.textContent = button.dataset.done;
  });
}

// A menu in the masthead closes on Escape, or on a click elsewhere.
for (const type of ["click", "keydown"]) {
  document.addEventListener(type, (event) => {
    for (const menu of document.querySelectorAll(".menu[open]")) {
      if (event.key === "Escape") menu.querySelector("summary").focus();
      if (type === "click" ? !menu.contains(event.target) : event.key === "Escape") menu.open = false;
    }
  });
}
