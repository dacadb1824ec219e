"""The errors that a user can mend. Each message gives the cause and the fix."""


class NfbError(Exception):
    """Bad input or a fault in the surroundings, to be shown without a traceback."""


def user_errors() -> tuple[type[Exception], ...]:
    """Return every type of error that a user can mend.

    The stand-alone packages cannot inherit from `NfbError`, so each has its own.
    """
    from games import GameError
    from profiles import ProfileError
    from sources import SourceError

    return NfbError, SourceError, ProfileError, GameError, OSError


def explain(error: BaseException) -> str:
    """Return the message to show for an error, adding advice to the operating system's."""
    if isinstance(error, OSError) and error.strerror:
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{error.strerror}. Check the path, its permissions and the free space."
    return str(error)
