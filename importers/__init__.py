"""Reading the files that people bring, without Django."""
