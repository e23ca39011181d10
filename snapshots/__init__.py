"""What a registration, a revision and a submission freeze: its schema, fingerprints, storage and wording."""
