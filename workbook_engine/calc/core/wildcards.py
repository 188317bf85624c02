"""Excel's wildcards: `*` for any text, `?` for any one character, and `~` before one that means itself."""

import re
from functools import lru_cache

_PIECE = re.compile(r"~[*?~]|.", re.DOTALL)
_BEFORE_A_STAR = re.compile(r"(?:~[*?~]|[^*])*")


def has_wildcards(text: str) -> bool:
    return "*" in text or "?" in text or "~" in text


def wildcard_search(pattern: str, text: str, start: int) -> re.Match[str] | None:
    """If what follows a star is not found after the first place that could match, it is not found after any."""
    if "*" not in pattern:
        return wildcard_pattern(pattern).search(text, start)
    first = wildcard_pattern(_BEFORE_A_STAR.findall(pattern)[0]).search(text, start)
    return first and wildcard_pattern(pattern).match(text, first.start())


@lru_cache(maxsize=1_024)
def wildcard_pattern(text: str) -> re.Pattern[str]:
    """A pattern that ignores case. It never backtracks over a middle part, so no text can make it slow."""
    parts = [""]
    for piece in _PIECE.findall(text):
        if piece == "*":
            parts.append("")
        else:
            parts[-1] += "." if piece == "?" else re.escape(piece[-1])
    middle = "".join(f"(?>.*?{part})" for part in parts[1:-1])
    return re.compile(parts[0] + middle + (f".*{parts[-1]}" if len(parts) > 1 else ""), re.IGNORECASE | re.DOTALL)
