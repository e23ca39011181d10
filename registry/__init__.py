"""The registry's work: registration, acceptance, issuance, double counting and the public register."""
