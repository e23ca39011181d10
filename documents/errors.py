"""What rendering, signing and checking raise. A damaged report gets a verdict, not an exception."""


class RenderingError(ValueError):
    """The HTML cannot become a report."""


class SigningError(ValueError):
    """This signature cannot be added to this PDF."""


class TrustError(ValueError):
    """The trust file holds no usable root certificate."""
