"""axe-core's check of a page against WCAG 2.2 AA."""

import hashlib
import os
from functools import cache
from pathlib import Path

from tests.instances import RUN_FOLDER

SOURCE = Path(__file__).parents[2] / ".venv/axe/node_modules/axe-core/axe.min.js"
WCAG = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
LAYOUT = {"type": "rule", "values": ["target-size", "scrollable-region-focusable"]}
RUN = """async (runOnly) => {
  const options = { runOnly, resultTypes: ["violations"], iframes: false, preload: false };
  const { violations } = await axe.run(options);
  return violations.flatMap(({ id, help, nodes }) =>
    nodes.slice(0, 3).map(({ html }) => `${id} at ${innerWidth}px: ${help}: ${html.slice(0, 200)}`));
}"""
# Two pages are in one state if they have the same kinds of element, in the same kinds of parent.
STATE = """() => {
  const kind = (element) => [element.tagName, element.getAttribute("class"), element.type, element.role,
    element.getAttributeNames(), element.checkVisibility(), !element.textContent.trim()].join();
  const kinds = [...document.body.querySelectorAll("*")].map((e) => `${kind(e.parentElement)} > ${kind(e)}`);
  return [...new Set(kinds)].sort().join();
}"""


@cache
def source():
    assert SOURCE.exists(), "axe-core is not installed. Run: make .venv/.axe"
    return SOURCE.read_text()


def mark_of(page):
    """A file that exists once any test of this run has found no violation on a page in this state."""
    state = hashlib.sha256(page.evaluate(STATE).encode()).hexdigest()
    return Path(os.environ[RUN_FOLDER], f"audited-{state}")


def violations(page, layout_only=False):
    """`layout_only` runs just the rules whose outcome depends on the window's width."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(f"() => {{ {source()} }}")
    return page.evaluate(RUN, LAYOUT if layout_only else WCAG)
