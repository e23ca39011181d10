"""Cogeneration from waste gas or waste heat: what its recipients would have used, and the fuel it adds."""
