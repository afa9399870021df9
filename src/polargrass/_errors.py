"""The library's own exceptions."""


class TooLargeError(ValueError):
    """The request is valid but passes a stated limit on memory or time."""


class DecodingError(ValueError):
    """The word is no codeword, or no codeword could be confirmed near it."""


class EvidenceError(RuntimeError):
    """A computed result failed one of its own checks, so it is withheld."""


class UnfinishedError(ChildProcessError, ConnectionError):
    """Workers, or the cluster that ran them, were lost before the work was done."""
