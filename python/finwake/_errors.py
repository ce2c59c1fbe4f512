"""What the library raises, and what it warns of."""


class Error(RuntimeError):
    """Bad input or a failed step. The message names the cause. A value of the wrong type is a `TypeError` instead."""


class NoCruise(Error):
    """What `find_cruise` raises when drag exceeds thrust at every speed that it tries."""


class ModelWarning(UserWarning):
    """A sign that results are not to be trusted: one of a run's `warnings()`, or failed cases in a sweep."""
