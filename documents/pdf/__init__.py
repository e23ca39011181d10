"""Making a PDF with its attachments, and reading the pages and text of one."""
