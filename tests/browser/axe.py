"""axe-core's check of a page against WCAG 2.2 AA."""

from functools import cache
from pathlib import Path

SOURCE = Path(__file__).parents[2] / ".venv/axe/node_modules/axe-core/axe.min.js"
WCAG = {"type": "tag", "values": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]}
LAYOUT = {"type": "rule", "values": ["target-size", "scrollable-region-focusable"]}
RUN = """async (runOnly) => {
  const options = { runOnly, resultTypes: ["violations"], iframes: false, preload: false };
  const { violations } = await axe.run(options);
  return violations.flatMap(({ id, help, nodes }) =>
    nodes.slice(0, 3).map(({ html }) => `${id} at ${innerWidth}px: ${help}: ${html.slice(0, 200)}`));
}"""


@cache
def source():
    assert SOURCE.exists(), "axe-core is not installed. Run: make .venv/.axe"
    return SOURCE.read_text()


def violations(page, layout_only=False):
    """`layout_only` runs just the rules whose outcome depends on the window's width."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(f"() => {{ {source()} }}")
    return page.evaluate(RUN, LAYOUT if layout_only else WCAG)
