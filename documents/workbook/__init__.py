"""The audit workbook: a stored result as a spreadsheet whose only constants are its inputs."""

from documents.workbook.book import audit_workbook
from documents.workbook.cells import WorkbookTooLarge

__all__ = ["WorkbookTooLarge", "audit_workbook"]
