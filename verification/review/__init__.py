"""The verifier's review of a submission: verdicts on its parameters, and findings."""
