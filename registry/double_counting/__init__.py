"""Finding a meter, invoice or file that two projects both claim."""
