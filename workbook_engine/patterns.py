"""Regular expressions that are compiled when first used. Compiling one takes longer than importing most modules."""

import re
from typing import cast


class _LazyPattern:
    def __init__(self, pattern: str, flags: int) -> None:
        self._source = pattern, flags

    def __getattr__(self, name: str) -> object:
        found = getattr(re.compile(*self._source), name)
        # Python finds it here from now on, so that later uses cost nothing extra.
        setattr(self, name, found)
        return found


def lazy_pattern(pattern: str, flags: int = 0) -> re.Pattern[str]:
    """For a pattern that every command imports and few use. Call its methods, and not the functions of `re`."""
    return cast(re.Pattern[str], _LazyPattern(pattern, flags))
