// After each answer, asks the server which questions now apply. Those that stay are not touched,
// so chosen files and half-typed text survive. Without this script, saving shows the new questions.

const list = document.getElementById("questions");
const form = list.closest("form");
let latest = 0;

function reconcile(wanted) {
  const focused = document.activeElement?.id;
  const ids = new Set(wanted.map((section) => section.id));
  const leaving = [...list.children].filter((section) => !ids.has(section.id));
  for (const section of leaving) section.remove();
  wanted.forEach((section, index) => {
    if (list.children[index]?.id !== section.id) list.insertBefore(section, list.children[index] ?? null);
  });
  // A reworded question keeps what was typed or chosen in it meanwhile.
  for (const old of leaving.flatMap((section) => [...section.querySelectorAll("textarea, [type=file]")])) {
    if (old.value) document.getElementById(old.id)?.replaceWith(old);
  }
  if (focused && document.activeElement === document.body) document.getElementById(focused)?.focus();
}

list.addEventListener("change", async () => {
  const request = ++latest;
  const body = new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string"));
  list.setAttribute("aria-busy", "true");
  try {
    const response = await fetch(form.action, { method: "POST", body, headers: { "X-Refresh-Questions": "1" } });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (request === latest && response.ok && !response.redirected) reconcile([...page.querySelectorAll(".question")]);
  } finally {
    if (request === latest) list.removeAttribute("aria-busy");
  }
});
