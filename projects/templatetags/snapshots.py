"""Filters that put a snapshot's codes into words."""

from django import template

from calc.deliveries import in_words
from projects.activities import activity_name
from snapshots import words

register = template.Library()
for function in (
    activity_name,
    in_words,
    words.comparison_name,
    words.delivery_name,
    words.figure_name,
    words.file_answers,
    words.invoice_name,
    words.kind_name,
    words.source_name,
):
    register.filter(function)
