"""How much room a text takes in Arial, in points."""

from functools import lru_cache

from workbook_engine.grid.look import Style

# Each letter's width, in thousandths of the font's size. Any other is as wide as a digit.
_WIDTHS = {
    191: "'",
    222: "ijl",
    278: " !,./:;I[\\]ft|",
    333: '"()-r*`{}',
    500: "Jcksvxyz^",
    611: "+<=>~FTZ\N{MULTIPLICATION SIGN}",
    667: "&ABEKPSVXY",
    722: "CDHNRUw",
    778: "GOQ",
    833: "Mm",
    944: "%W@\N{EM DASH}",
}
_OF_LETTER = {letter: width for width, letters in _WIDTHS.items() for letter in letters}
_DIGIT = 556
_BOLD = 1.09
_ROUNDING = 20
_ALLOWANCE = 1.04  # programs and screens differ a little
_MARGINS, _INDENT = 5, 9


@lru_cache(maxsize=16384)
def width_of(text: str, style: Style) -> float:
    """With the margins of its cell."""
    widest = max(map(_thousandths, text.split("\n")))
    return widest * _points(style) + _MARGINS + style.indent * _INDENT


@lru_cache(maxsize=16384)
def widest_word(text: str, style: Style) -> float:
    return max((width_of(word, style) for word in text.split()), default=0)


def figure_width(shown: str) -> float:
    """Digits are as wide in bold, and a closing bracket has its room whether or not it shows."""
    return _thousandths(shown.strip().removesuffix(")") + ")") / 100 * _ALLOWANCE + _MARGINS


@lru_cache(maxsize=16384)
def lines_in(text: str, style: Style, width: float) -> int:
    """How many lines it wraps to in a cell of that width."""
    room = max(_DIGIT, (width - _MARGINS - style.indent * _INDENT) / _points(style)) + _ROUNDING
    lines = 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in map(_thousandths, paragraph.split()):
            if used and used + word > room:
                lines, used = lines + 1, 0
            broken, rest = divmod(word, room)
            lines, used = lines + int(broken), used + rest + _OF_LETTER[" "]
    return lines


def _points(style: Style) -> float:
    return style.size / 1000 * _ALLOWANCE * (_BOLD if style.bold else 1)


@lru_cache(maxsize=16384)
def _thousandths(text: str) -> int:
    return sum(_OF_LETTER.get(letter, _DIGIT) for letter in text)
