"""What rendering, signing and checking raise. A damaged report gets a verdict, not an exception."""


class RenderingError(ValueError):
    """The HTML cannot become a report."""


class SigningError(ValueError):
    """This signature cannot be added to this PDF."""


class TrustError(ValueError):
    """The trust file holds no usable root certificate."""


class CertificateError(ValueError):
    """Why a signer's own certificate cannot be recorded, worded for people."""


class PackError(ValueError):
    """The files given do not make up the audit pack that the report's manifest describes."""


class InvalidReport(Exception):
    """Why one signature does not count, worded for people. It never leaves this package."""
