"""The snapshot that a submission freezes: what it holds, how it is taken, and the cases made from it."""
