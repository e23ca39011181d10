"""Tags, and no context processor, because error pages and reports are made without a request."""

from django import template

from accounts import demo

register = template.Library()
register.simple_tag(demo.is_demo)
register.simple_tag(demo.seems_demo)
