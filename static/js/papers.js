// Shows where the selected figure was read, and takes the one that is clicked on the page. Typing works without it.

{
  const form = document.querySelector(".papers form");
  const field = (name, paper) => form.elements[`${name}-${paper}`];

  function showPlace(paper, column) {
    const { address } = form.querySelector(`tbody[data-paper="${paper}"]`).dataset;
    show(`${address}?${new URLSearchParams({ column, at: field(`${column}_at`, paper).value })}`);
  }

  form.addEventListener("focusin", ({ target }) => {
    if (!target.dataset.column) return;
    form.querySelector(".is-shown")?.classList.remove("is-shown");
    target.classList.add("is-shown");
    showPlace(target.closest("tbody").dataset.paper, target.dataset.column);
  });

  form.addEventListener("input", ({ target, isTrusted }) => {
    if (isTrusted && target.dataset.column) field(`${target.dataset.column}_at`, target.closest("tbody").dataset.paper).value = "";
  });

  function take(choice) {
    const { paper, column } = document.querySelector(".viewer .about").dataset;
    for (const [name, value] of Object.entries(JSON.parse(choice.dataset.values))) field(name, paper).value = value;
    field(`${column}_at`, paper).value = choice.dataset.position;
    field(column, paper).dispatchEvent(new Event("input", { bubbles: true }));
    field(column, paper).focus();
  }

  for (const type of ["click", "keydown"]) {
    document.addEventListener(type, (event) => {
      if (!event.target.matches(".choice") || (type === "keydown" && !["Enter", " "].includes(event.key))) return;
      event.preventDefault();
      take(event.target);
    });
  }
}
