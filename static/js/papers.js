// Shows where the selected figure was read, and takes the one that is clicked on the page. Typing works without it.

{
  const form = document.querySelector(".papers form");
  const field = (name, paper) => form.elements[`${name}-${paper}`];
  const about = () => document.querySelector(".viewer .about")?.dataset;
  let hasJustPointed = false;
  let soon;

  form.addEventListener("focusin", ({ target }) => {
    const { column } = target.dataset;
    if (!column) return;
    const { paper, address } = target.closest("tbody").dataset;
    form.querySelector(".is-shown")?.classList.remove("is-shown");
    target.classList.add("is-shown");
    const query = { column, at: field(`${column}_at`, paper).value, ...(hasJustPointed && { alike: "" }) };
    hasJustPointed = false;
    // Tabbing through the table must not ask for every field's page on the way.
    clearTimeout(soon);
    soon = setTimeout(show, "alike" in query ? 0 : 150, `${address}?${new URLSearchParams(query)}`);
  });

  form.addEventListener("input", ({ target }) => {
    if (!target.dataset.column) return;
    field(`${target.dataset.column}_at`, target.closest("tbody").dataset.paper).value = "";
    target.classList.remove("is-taken");
    target.classList.add("is-typed");
  });

  function take(paper, column, { position, values }) {
    for (const [name, value] of Object.entries(values)) field(name, paper).value = value;
    field(`${column}_at`, paper).value = position;
    field(column, paper).classList.add("is-taken");
    form.dispatchEvent(new Event("input"));
  }

  for (const type of ["click", "keydown"]) {
    document.addEventListener(type, (event) => {
      if (!event.target.matches(".choice") || (type === "keydown" && !["Enter", " "].includes(event.key))) return;
      event.preventDefault();
      const [{ paper, column }, { position, values }] = [about(), event.target.dataset];
      take(paper, column, { position, values: JSON.parse(values) });
      field(column, paper).classList.add("is-typed");
      hasJustPointed = true;
      field(column, paper).blur();
      field(column, paper).focus();
    });
  }

  // The supplier's other rows follow a click, but for those that the person has set.
  document.addEventListener("htmx:afterSwap", () => {
    const { column, alike = "{}" } = about() ?? {};
    for (const [paper, choice] of Object.entries(JSON.parse(alike))) {
      if (field(column, paper)?.matches(":not(.is-typed)")) take(paper, column, choice);
    }
  });
}
