"""Notifications, reminders, and a project's timeline."""
