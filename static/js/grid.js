// A table of fields takes cells pasted from a spreadsheet, and grows to hold them.

const rows = document.querySelector("table.grid").tBodies[0];
const more = document.querySelector("[data-add-row]");
const report = document.querySelector("[data-pasted]");
const fieldsOf = (row) => [...row.querySelectorAll("input")];

function addRow() {
  const index = rows.rows.length;
  const row = rows.appendChild(rows.rows[index - 1].cloneNode(true));
  const renumbered = (label) => label.replace(/\d+(?=\D*$)/, index + 1);
  for (const error of row.querySelectorAll(".error")) error.remove();
  for (const field of fieldsOf(row)) {
    const cell = field.closest("td");
    field.name = field.name.replace(/\d+$/, index);
    field.id = `id_${field.name}`;
    field.value = "";
    field.ariaLabel = renumbered(field.ariaLabel);
    cell.dataset.label = renumbered(cell.dataset.label);
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
    cell.id = `field-${field.name}`;
    cell.className = "";
  }
  return row;
}

more.hidden = false;
more.addEventListener("click", () => fieldsOf(addRow())[0].focus());

rows.addEventListener("paste", (event) => {
  const lines = event.clipboardData.getData("text").replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  const cells = lines.map((line) => line.split("\t"));
  if (cells.flat().length < 2) return;
  event.preventDefault();
  const first = event.target.closest("tr");
  const column = fieldsOf(first).indexOf(event.target);
  // Dropping the cells that do not fit would hide that every column is out of place.
  const fits = cells.every((line) => line.slice(fieldsOf(first).length - column).every((cell) => !cell.trim()));
  report.textContent = fits ? "" : report.dataset.pasted;
  if (!fits) return report.scrollIntoView({ block: "nearest" });
  cells.forEach((line, offset) => {
    const fields = fieldsOf(rows.rows[first.sectionRowIndex + offset] ?? addRow()).slice(column, column + line.length);
    fields.forEach((field, place) => { field.value = line[place].trim(); });
  });
  event.target.dispatchEvent(new Event("input", { bubbles: true }));
});
