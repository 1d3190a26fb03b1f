"""The one error family. A message names the object at fault and, where there is one, the remedy."""


class TesseraError(Exception):
    """A failure that a user can act on; the command line prints it as one line."""


class InputError(TesseraError):
    """A file, record, profile or argument cannot be used."""


class QueryError(TesseraError):
    """A query or view is malformed, or asks for something that is refused."""


class LimitError(TesseraError):
    """A limit was passed. The message names its setting."""


class StorageError(TesseraError):
    """The catalogue on disk is missing, locked, damaged, full or of a newer format."""


class RemoteError(TesseraError):
    """An OAI-PMH provider or an outside store failed."""
