// Each change redraws the mapping. Keep the person's place in it, and lead them from an answer to its outcome.

let place;

document.addEventListener("htmx:beforeSwap", () => {
  const grid = document.getElementById("grid");
  place = {
    left: grid?.scrollLeft,
    top: grid?.scrollTop,
    isOpen: document.getElementById("further")?.open,
    hadFocus: Boolean(document.activeElement.closest("form.mapping")),
  };
});

document.addEventListener("htmx:afterSwap", () => {
  const further = document.getElementById("further");
  if (further && place.isOpen) further.open = true;
  document.getElementById("grid")?.scrollTo(place.left ?? 0, place.top ?? 0);
  if (place.hadFocus && document.activeElement === document.body) document.getElementById("outcome")?.focus();
});
