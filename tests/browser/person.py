"""Someone at a browser, who finds things only by the words on the page."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from satyapan.demo.papers import paper
from tests.browser import axe
from tests.browser.input_devices import Keyboard, Mouse

WIDE, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
SCREENSHOTS = os.environ.get("SATYAPAN_SCREENSHOTS")


def starting(words):
    return re.compile(rf"^\s*{re.escape(words)}".replace("/", r"\/"))


def document(name, *lines):
    return {"name": name, "mimeType": "application/pdf", "buffer": paper(name, name, *lines).read()}


class Person:
    def __init__(self, page, keyboard=False, is_audited=True):
        self.page, self.errors, self.is_audited = page, [], is_audited
        self.device = Keyboard(page) if keyboard else Mouse()
        page.set_default_timeout(60_000)
        page.set_viewport_size(WIDE)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda m: "Content Security Policy" in m.text and self.errors.append(m.text))
        page.on("response", lambda r: r.status >= 400 and self.errors.append(f"{r.status} {r.url}"))

    def _find(self, role, words, within=None):
        if within:
            return within.get_by_role(role, name=starting(words)).first
        # The page's own link comes before the masthead's of the same name.
        own = self.page.locator("main").get_by_role(role, name=starting(words))
        return (own if own.count() else self.page.get_by_role(role, name=starting(words))).first

    def follow(self, *links, within=None):
        for words in links:
            self.go(self._find("link", words, within))

    def press(self, words, within=None):
        self.go(self._find("button", words, within))

    def go(self, control):
        """Works a link or button that leads to another page."""
        with self.page.expect_navigation():
            self.device.activate(control)

    def push(self, words, within=None, role="button"):
        """Works a button, or a link, that stays on the page."""
        self.device.activate(self._find(role, words, within))
        self.settle()

    def download(self, words, within=None, role="link"):
        with self.page.expect_download() as download:
            self.device.activate(self._find(role, words, within))
        return download.value.path()

    def open(self, words, within=None):
        """Opens a disclosure or a menu, unless it is open."""
        summary = (within or self.page).locator("summary").filter(has_text=starting(words)).first
        if not summary.evaluate("summary => summary.parentElement.open"):
            self.device.activate(summary)

    def row(self, words):
        """The innermost table row or list item with these words, to act `within`."""
        rows = self.page.locator("tr, li").filter(has_text=words)
        return self.page.locator("main").locator(rows).filter(has_not=rows).first

    def home(self):
        self.page.goto("/")

    def settle(self):
        expect(self.page.locator("[aria-busy], .htmx-request, .htmx-settling")).to_have_count(0)

    def question(self, words):
        return self.page.locator(".question").filter(has_text=words)

    def fill(self, label, text, within=None):
        self.device.write((within or self.page).get_by_label(starting(label)), text)
        self.settle()

    def paste(self, label, rows):
        """Cells copied from a spreadsheet, into a table of fields."""
        self.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
        copied = "".join("\t".join(map(str, row)) + "\r\n" for row in rows)
        self.page.evaluate("text => navigator.clipboard.writeText(text)", copied)
        self.device.reach(self.page.get_by_label(re.compile(rf"^{re.escape(label)}$")))
        self.page.keyboard.press("ControlOrMeta+v")

    def select(self, label, words, within=None):
        field = (within or self.page).get_by_label(starting(label))
        self.device.select(field, field.get_by_role("option", name=starting(words)))
        self.settle()

    def choose(self, words, question=None, within=None):
        within = self.question(question) if question else within or self.page
        self.device.choose(within.get_by_role("radio", name=starting(words)))
        self.settle()

    def tick(self, *boxes, within=None, ticked=True):
        for words in boxes:
            self.device.tick((within or self.page).get_by_role("checkbox", name=starting(words)), ticked)
        self.settle()

    def upload(self, label, *files, within=None):
        """Each file is a path, or what `document` gives."""
        self.device.upload((within or self.page).get_by_label(label), list(files))
        self.settle()

    def attach(self, question, label, name):
        section = self.question(question)
        self.open("Evidence", section)
        self.upload(label, document(name), within=section)

    def sees(self, *texts):
        for text in texts:
            expect(self.page.locator("main")).to_contain_text(text)

    def sees_no(self, text):
        expect(self.page.locator("main")).not_to_contain_text(text)

    def sees_credits(self, credits):
        expect(self.page.locator("#credits")).to_have_text(credits)

    def look(self, name):
        faults = self.faults(name)
        assert not faults, "\n".join([f"{name}, at {self.page.url}", *faults])

    def faults(self, name):
        """The page must fit a phone and pass axe-core. SATYAPAN_SCREENSHOTS names a folder for pictures."""
        faults, mark = [], axe.mark_of(self.page)
        is_new = self.is_audited and not mark.exists()
        for size, suffix in ((PHONE, "-phone"), (WIDE, "")):
            self.page.set_viewport_size(size)
            if self.page.evaluate("document.documentElement.scrollWidth") > size["width"]:
                faults.append(f"wider than {size['width']}px")
            if is_new:
                faults += axe.violations(self.page, layout_only=size is PHONE)
            if SCREENSHOTS:
                self.page.screenshot(
                    path=Path(SCREENSHOTS, f"{name}{suffix}.png"), full_page=True, caret="initial"
                )
        if is_new and not faults:
            mark.touch()
        return faults
