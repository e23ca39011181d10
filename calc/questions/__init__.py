"""What a rulebook asks of people, and how their answers become a case.

One list of questions drives the entity's forms, the verifier's rows and the report's tables.
"""
