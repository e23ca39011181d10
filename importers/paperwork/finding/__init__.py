"""Finds dates, references and numbers on a page, each with the labels around it, whatever the document."""
