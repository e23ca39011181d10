// Single keys for the verifier's desk. They can be turned off, for people whose speech or switch input sets them off.

const toggle = document.getElementById("use-keys");
toggle.checked = localStorage.getItem("use-keys") !== "no";
toggle.addEventListener("change", () => localStorage.setItem("use-keys", toggle.checked ? "yes" : "no"));
toggle.closest("[hidden]").hidden = false;

document.addEventListener("keydown", (event) => {
  const isTyping = event.target.matches("textarea, select, input:not([type=checkbox], [type=radio])");
  if (isTyping && event.key === "Escape") event.target.blur();
  // A held key would approve one parameter after another, unseen.
  if (isTyping || !toggle.checked || event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  const target = document.querySelector(`[data-key="${CSS.escape(event.key)}"]`);
  if (!target) return;
  event.preventDefault();
  target.focus();
  if (!target.matches("textarea, select")) target.click();
});

// A remark that was begun here becomes the finding's first words.
document.querySelector('[data-key="f"]').addEventListener("click", ({ currentTarget: link }) => {
  const address = new URL(link.href);
  address.searchParams.set("said", document.querySelector('[data-key="r"]').value);
  link.href = address;
});
