"""Regular expressions that are compiled when first used, since a run needs only some of them."""

import re
from typing import Any, AnyStr, cast


class _Uncompiled:
    def __init__(self, source: str | bytes, flags: int) -> None:
        self._source, self._flags = source, flags

    def __getattr__(self, name: str) -> Any:
        found = getattr(re.compile(self._source, self._flags), name)
        setattr(self, name, found)  # so that the next call costs nothing more
        return found


def pattern(source: AnyStr, flags: int = 0) -> re.Pattern[AnyStr]:
    """Call its own methods: the functions of `re` do not take it.

    >>> pattern("a+").findall("baab")
    ['aa']
    """
    return cast(re.Pattern[AnyStr], _Uncompiled(source, flags))
