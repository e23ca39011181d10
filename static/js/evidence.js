// Shows documents beside the page, and looks at files before they are sent. Pages work without it.

const LARGEST_UPLOAD = 256 * 1024 * 1024;

// Only where the form cites the document on view, and only for a PDF: a sheet's pages are the viewer's own.
function citePage(viewer) {
  const { document: shown, page } = viewer?.dataset ?? {};
  for (const { elements } of document.forms) {
    if (page && elements.page && elements.document?.value === shown) elements.page.value = page;
  }
}

function show(address, isPaging = false) {
  const pane = document.getElementById("viewer") ?? document.querySelector(".viewer")?.parentElement;
  if (!pane) return false;
  const into = pane.id === "viewer" ? { target: pane, swap: "innerHTML" } : { target: ".viewer", swap: "outerHTML" };
  // A later request takes the place of one that is still on its way, whose promise then fails.
  htmx.trigger(pane, "htmx:abort");
  htmx.ajax("GET", address, { source: pane, select: ".viewer", ...into }).then(() => {
    const shown = pane.querySelector(".viewer");
    if (!pane.matches("[data-stays]")) shown?.scrollIntoView({ block: "nearest" });
    if (isPaging) citePage(shown);
  }, () => {});
  return true;
}

// A page that is enlarged opens at its marked place.
function centreMark() {
  const mark = document.querySelector(".leaf .mark");
  const sheet = mark?.closest(".sheet");
  if (!sheet) return;
  const [place, frame] = [mark, sheet].map((element) => element.getBoundingClientRect());
  sheet.scrollBy(place.right - frame.left - frame.width * 0.8, place.top - frame.top - frame.height * 0.45);
  if (!sheet.closest(".pane")) mark.scrollIntoView({ block: "center" });
}

// A picture's load does not bubble.
document.addEventListener("load", ({ target }) => target.matches?.(".leaf img") && centreMark(), true);
document.addEventListener("htmx:afterSettle", centreMark);
centreMark();

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[data-shows]");
  if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (show(link.href, link.matches("#viewer-back, #viewer-next"))) event.preventDefault();
});

document.addEventListener("change", ({ target }) => {
  const fields = target.form?.elements;
  if (["document", "page"].includes(target.name) && fields.page && fields.document?.value) {
    show(`/evidence/${fields.document.value}/view/?page=${encodeURIComponent(fields.page.value)}`);
  }
  if (target.type !== "file") return;
  target.parentElement.parentElement.querySelector("[data-too-large]")?.remove();
  const large = [...target.files].find((file) => file.size > LARGEST_UPLOAD);
  if (!large) return;
  target.value = "";
  const error = Object.assign(document.createElement("p"), { className: "error", role: "alert" });
  error.dataset.tooLarge = "";
  error.textContent = `${large.name} is over 256 MB. Split it, or save it smaller.`;
  target.parentElement.before(error);
});

for (const name of ["dragenter", "dragleave", "drop"]) {
  document.addEventListener(name, ({ target }) => {
    if (target.type === "file") target.classList.toggle("is-over", name === "dragenter");
  });
}
