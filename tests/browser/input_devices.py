"""Two ways to work a control: with a mouse, or with nothing but keys."""

from playwright.sync_api import expect

# About how many presses of Tab lead to the control, or of Shift+Tab if negative. It only reads the page.
DISTANCE = """(control) => {
  if (!control.checkVisibility({ visibilityProperty: true })) return null;
  const here = document.activeElement;
  const together = (a, b) =>
    a === b || (a.type === "radio" && b.type === "radio" && a.name === b.name && a.form === b.form);
  if (together(here, control)) return 0;
  if (here === document.body) return 1;
  const precedes = (a, b) => Boolean(a.compareDocumentPosition(b) & Node.DOCUMENT_POSITION_FOLLOWING);
  const [first, last] = precedes(here, control) ? [here, control] : [control, here];
  const stops = document.querySelectorAll("a[href], button, input, select, textarea, summary, [tabindex]");
  const between = [...stops]
    .filter((stop) => precedes(first, stop) && precedes(stop, last))
    .filter((stop) => stop.tabIndex >= 0 && !stop.disabled && stop.checkVisibility())
    .filter((stop, i, all) => ![first, last, all[i - 1] ?? first].some((other) => together(stop, other)));
  return (between.length + 1) * (first === here ? 1 : -1);
}"""
# WCAG 2.4.7 and 2.4.11: the focus has a ring, and some of the control is on screen and uncovered.
SHOWS_FOCUS = """() => {
  const control = document.activeElement, style = getComputedStyle(control);
  const isUncovered = [...control.getClientRects()].some((box) => [0.1, 0.5, 0.9].some((part) =>
    control.contains(document.elementFromPoint(box.x + box.width * part, box.y + box.height * part))));
  return isUncovered && style.outlineStyle !== "none" && parseFloat(style.outlineWidth) > 0;
}"""
RADIOS_AHEAD = """(radio) => {
  const group = [...document.getElementsByName(radio.name)]
    .filter((r) => r.form === radio.form && !r.disabled);
  return group.indexOf(radio) - group.indexOf(document.activeElement);
}"""
LONGEST_TYPED = 40


class Mouse:
    def reach(self, field):
        field.click()

    def activate(self, control):
        control.click()

    def write(self, field, text):
        field.fill(text)
        field.blur()

    def select(self, field, option):
        field.select_option(option.get_attribute("value"))

    def choose(self, radio):
        radio.check()

    def tick(self, box, ticked):
        box.set_checked(ticked)

    def upload(self, field, files):
        field.set_input_files(files)


class Keyboard:
    def __init__(self, page):
        self.page, self.keys = page, page.keyboard
        # Listening from the start, because a chooser that opens before Playwright listens is lost.
        page.on("filechooser", lambda chooser: None)

    def _hold(self, key, times, modifier=""):
        """A held key repeats, and costs one call to the browser."""
        if times:
            self.keys.press(modifier + "+".join([key] * times))

    def _arrows(self, ahead):
        self._hold("ArrowDown" if ahead > 0 else "ArrowUp", abs(ahead))

    def reach(self, control):
        element = control.element_handle()  # finding it by its words is slow, so it is found once
        for _ in range(60):
            if (ahead := element.evaluate(DISTANCE)) is None:  # it is not shown yet, or was swapped
                control.wait_for()
                element = control.element_handle()
            elif ahead:
                self._hold("Tab", abs(ahead), "Shift+" if ahead < 0 else "")
            else:
                assert self.page.evaluate(SHOWS_FOCUS), f"The focus cannot be seen on {control}"
                return
        raise AssertionError(f"Tab does not reach {control}")

    def activate(self, control):
        self.reach(control)
        self.keys.press("Enter")

    def write(self, field, text):
        self.reach(field)
        self.keys.press("ControlOrMeta+a")
        if not text:
            self.keys.press("Delete")
        elif len(text) > LONGEST_TYPED or "\t" in text:
            self.keys.insert_text(text)  # As if pasted.
        else:
            self.keys.type(text)
        self.keys.press("Tab")

    def select(self, field, option):
        self.reach(field)
        value, initial = option.evaluate("option => [option.value, option.label[0]]")
        ahead = "option => option.index - option.closest('select').selectedIndex"
        if abs(option.evaluate(ahead)) > 3:
            self.keys.type(initial)
        self._arrows(option.evaluate(ahead))
        expect(field).to_have_value(value)

    def choose(self, radio):
        self.reach(radio)
        if ahead := radio.evaluate(RADIOS_AHEAD):
            self._arrows(ahead)
        else:
            self.keys.press("Space")
        expect(radio).to_be_checked()

    def tick(self, box, ticked):
        self.reach(box)
        if box.is_checked() != ticked:
            self.keys.press("Space")
        expect(box).to_be_checked(checked=ticked)

    def upload(self, field, files):
        self.reach(field)
        with self.page.expect_file_chooser() as chooser:
            self.keys.press("Space")
        chooser.value.set_files(files)
