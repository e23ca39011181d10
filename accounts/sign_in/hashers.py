from django.contrib.auth.hashers import Argon2PasswordHasher


class PasswordHasher(Argon2PasswordHasher):
    """Argon2id on one core. Django's own setting takes 100 MB and eight threads for each sign-in."""

    time_cost = 2
    memory_cost = 19 * 1024
    parallelism = 1
