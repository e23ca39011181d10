"""Reads bills, fuel invoices and calibration certificates from PDFs, scans and photos."""

import importlib
from typing import TYPE_CHECKING, Any

from importers.paperwork.recognition.process import recognise
from importers.paperwork.recognition.text import Place, Text
from importers.paperwork.results import Found, Proposal

if TYPE_CHECKING:
    from importers.paperwork.proposing import choices, propose

__all__ = ["Found", "Place", "Proposal", "Text", "choices", "propose", "recognise"]


def __getattr__(name: str) -> Any:
    """The child process imports this package for every file, and has no use for the readers."""
    if name not in __all__:
        raise AttributeError(name)
    return getattr(importlib.import_module("importers.paperwork.proposing"), name)
