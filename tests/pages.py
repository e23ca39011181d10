"""Reading pages and sending their forms through Django's test client."""

import html
import re

from django.test import Client

from accounts import demo


def client_of(member):
    demo.is_demo()  # a server asks as it starts, so that no page does
    client = Client()
    client.force_login(member.user)
    return client


def text_of(response):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", response.content.decode())).split())


def send(client, url, **typed):
    """Open a page, and send its form with its hidden fields, as a browser without scripts would."""
    page = client.get(url).content.decode()
    hidden = {}
    for name, value in re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)"', page):
        hidden.setdefault(name, []).append(html.unescape(value))
    return client.post(url, hidden | {name.replace("__", "-"): value for name, value in typed.items()})
