"""Following every link that someone is shown."""

import html
import re

UUID = re.compile(r"[0-9a-f]{8}-[0-9a-f-]{27}")


def body_of(response):
    return b"".join(response.streaming_content) if response.streaming else response.content


def crawl(client, start="/", *, each_kind=2):
    """Yields each URL with its response. Of URLs that differ only by ids, it follows the first few."""
    seen, waiting, kinds = {start}, [start], {}
    while waiting:
        url = waiting.pop()
        response = client.get(url, follow=True)
        yield url, response
        if "html" not in response["Content-Type"] or response.streaming:
            continue
        for link in map(html.unescape, re.findall(r'<a [^>]*href="([/?][^"#]*)', response.content.decode())):
            link = url.split("?")[0] + link if link.startswith("?") else link
            kind = re.sub(r"\d+|(?<==)(?!csv)[^&]*", "", UUID.sub("", link))
            if link not in seen and kinds.setdefault(kind, 0) < each_kind:
                kinds[kind] += 1
                seen.add(link)
                waiting.append(link)
