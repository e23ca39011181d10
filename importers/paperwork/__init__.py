"""Reads bills, fuel invoices and calibration certificates from PDFs, scans and photos."""

from importers.paperwork.proposing import choices, propose
from importers.paperwork.recognition.process import recognise
from importers.paperwork.recognition.text import Place, Text
from importers.paperwork.results import Found, Proposal

__all__ = ["Found", "Place", "Proposal", "Text", "choices", "propose", "recognise"]
