// Says how many parameters are ticked, since most of them are out of sight of the button that approves them.

const tally = document.getElementById("ticked");
const form = tally.closest("form");

function count() {
  tally.querySelector("strong").textContent = form.querySelectorAll("[name=parameter]:checked").length;
}

for (const type of ["change", "click"]) form.addEventListener(type, count);
count();
tally.hidden = false;
