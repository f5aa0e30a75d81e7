"""Running out of memory, as a refusal like any other."""

import errno
import traceback
from collections.abc import Iterator
from contextlib import contextmanager

from xlram.study.problems import Problem, Refusal
from xlram.words import Text

# What the system's loader says of a library for which there is no room.
_NO_ROOM_TO_LOAD = ("failed to map segment", "cannot allocate memory", "paging file is too small")


@contextmanager
def memory_shortage_refused(name: str = "xlram", language: str | None = None) -> Iterator[None]:
    try:
        yield
    except (MemoryError, OSError, ImportError) as error:
        if not _is_shortage(error):
            raise
        traceback.clear_frames(error.__traceback__)  # they hold the memory that a message needs
        cause = Text("There is not enough memory to finish. No file was left half written.")
        remedy = Text("Close other programs, or shorten the longest table, and run again.")
        raise Refusal(Problem(name, cause, remedy), language=language) from None


def _is_shortage(error: Exception) -> bool:
    if isinstance(error, ImportError):
        return any(words in str(error).lower() for words in _NO_ROOM_TO_LOAD)
    return not isinstance(error, OSError) or error.errno == errno.ENOMEM
