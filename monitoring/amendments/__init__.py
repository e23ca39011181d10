"""Changes to shared records after a period was submitted: recording, judging and assessing them."""
