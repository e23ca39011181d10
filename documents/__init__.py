"""Rendering, signing and checking PDFs, without Django."""

import warnings as _warnings

# pyHanko imports DSA, which we never use, and cryptography then warns on every start.
_warnings.filterwarnings("ignore", message="DSA is deprecated", module="pyhanko")
