// Asks before a person leaves a form with something typed in it, and not saved.

{
  const form = document.querySelector("main form[method=post]");
  // A form that came back with errors holds unsaved answers too.
  let isUnsaved = Boolean(document.querySelector(".error-summary, [data-unsaved]"));
  form?.addEventListener("input", () => { isUnsaved = true; });
  form?.addEventListener("submit", () => { isUnsaved = false; });
  addEventListener("beforeunload", (event) => {
    if (isUnsaved) event.preventDefault();
  });
}
