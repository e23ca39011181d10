"""Accepting a report, and issuing and cancelling its credits."""
