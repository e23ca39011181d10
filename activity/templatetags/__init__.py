"""The template tag that counts unread notifications."""
