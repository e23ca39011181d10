"""Someone at a browser, who finds things only by the words on the page."""

import os
import re
from pathlib import Path

from playwright.sync_api import expect

from satyapan.demo.papers import paper

WIDE, PHONE = {"width": 1280, "height": 800}, {"width": 360, "height": 740}
SCREENSHOTS = os.environ.get("SATYAPAN_SCREENSHOTS")


def starting(words):
    return re.compile(rf"^\s*{re.escape(words)}")


def document(name):
    return {"name": name, "mimeType": "application/pdf", "buffer": paper(name, name).read()}


class Person:
    def __init__(self, page):
        self.page, self.errors = page, []
        page.set_default_timeout(60_000)
        page.set_viewport_size(WIDE)
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("console", lambda m: "Content Security Policy" in m.text and self.errors.append(m.text))
        page.on("response", lambda r: r.status >= 400 and self.errors.append(f"{r.status} {r.url}"))

    def _go(self, role, words):
        # The page's own link comes before the masthead's of the same name.
        own = self.page.locator("main").get_by_role(role, name=starting(words))
        with self.page.expect_navigation():
            (own if own.count() else self.page.get_by_role(role, name=starting(words))).first.click()

    def follow(self, *links):
        for words in links:
            self._go("link", words)

    def press(self, words):
        self._go("button", words)

    def home(self):
        self.page.goto("/")

    def settle(self):
        expect(self.page.locator("[aria-busy], .htmx-request, .htmx-settling")).to_have_count(0)

    def question(self, words):
        return self.page.locator(".question").filter(has_text=words)

    def fill(self, label, text, within=None):
        field = (within or self.page).get_by_label(starting(label))
        field.fill(text)
        field.blur()
        self.settle()

    def select(self, label, words):
        field = self.page.get_by_label(starting(label))
        field.select_option(field.get_by_role("option", name=starting(words)).get_attribute("value"))
        self.settle()

    def choose(self, words, question=None):
        (self.question(question) if question else self.page).get_by_role(
            "radio", name=starting(words)
        ).check()
        self.settle()

    def attach(self, question, label, name):
        section = self.question(question)
        if not section.locator("details[open]").count():
            section.locator("summary").click()
        section.get_by_label(label).set_input_files(document(name))
        self.settle()

    def sees(self, *texts):
        for text in texts:
            expect(self.page.locator("main")).to_contain_text(text)

    def sees_no(self, text):
        expect(self.page.locator("main")).not_to_contain_text(text)

    def sees_credits(self, credits):
        expect(self.page.locator("#credits")).to_have_text(credits)

    def look(self, name):
        """The page must fit a phone. Set SATYAPAN_SCREENSHOTS to a folder to keep its pictures."""
        for size, suffix in ((PHONE, "-phone"), (WIDE, "")):
            self.page.set_viewport_size(size)
            assert self.page.evaluate("document.documentElement.scrollWidth") <= size["width"], name
            if SCREENSHOTS:
                self.page.screenshot(path=Path(SCREENSHOTS, f"{name}{suffix}.png"), full_page=True)
