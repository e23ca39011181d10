"""What a period still needs, what happens on submit, and who acts next."""
