"""Pairing the sheets of two workbooks, and lining up the rows and columns of each pair."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

from workbook_engine.compare.axis import Axis
from workbook_engine.compare.lines import Feature, Lines, match_lines, moved_lines
from workbook_engine.compare.rolling import has_only_another_period, has_only_rolled
from workbook_engine.compare.same_labels import lines_by_labels, with_moves_by_labels
from workbook_engine.compare.side import Side
from workbook_engine.grid.address import ROW_STRIDE, Position, row_and_column

_LEAST_SHARED = 0.3
# A row with next to nothing in common is another row. Columns in the same place are seldom replaced whole.
_LEAST_ROW_LIKENESS = 0.12
_FILLED, _FAINT = 0.2, 0.5
_FEW_TITLES = 3
_FEW_TYPED_OVER = 0.005  # of a sheet's cells
_MISPLACED_KEY, _MISPLACED_LABEL = 10, 3
_ROWS, _COLUMNS = 0, 1


class SheetPair(NamedTuple):
    old: str
    new: str
    rows: Axis
    columns: Axis

    @property
    def is_unchanged(self) -> bool:
        return self.rows.is_unchanged and self.columns.is_unchanged

    def reversed(self) -> SheetPair:
        return SheetPair(self.new, self.old, self.rows.reversed(), self.columns.reversed())

    def image(self, position: Position) -> Position | None:
        row, column = self.rows.pairs.get(position // ROW_STRIDE), self.columns.pairs.get(position % ROW_STRIDE)
        return row and column and row * ROW_STRIDE + column


def pair_sheets(old: Side, new: Side, by_method: bool) -> list[SheetPair]:
    """Sheets pair by the keys that they share, else by name, else by content, else by name alone."""
    shared = Counter((cell.sheet, new.addresses[key].sheet) for cell, key in old.keys.items() if key in new.addresses)
    by_name = [(name, sheet.name) for name in old.book.sheets if (sheet := new.book.find_sheet(name))]
    pairs: dict[str, str] = {}
    _take(pairs, [pair for pair, _ in shared.most_common()])
    # When tables are renumbered, a name passes to another sheet.
    _take(pairs, [(a, b) for a, b in by_name if old.keys or _share(_held(old, a), _held(new, b)) >= _LEAST_SHARED])
    _take(pairs, _alike(old, new, pairs) + by_name)
    return [_line_up(old, new, name, pairs[name], by_method) for name in old.book.sheets if name in pairs]


def _take(pairs: dict[str, str], candidates: list[tuple[str, str]]) -> None:
    for a, b in candidates:
        if a not in pairs and b not in pairs.values():
            pairs[a] = b


def _alike(old: Side, new: Side, pairs: Mapping[str, str]) -> list[tuple[str, str]]:
    """Pairs of the sheets left over, the most alike first. Schedules with different keys are different schedules."""
    olds = _leftovers(old, set(pairs))
    news = _leftovers(new, set(pairs.values())) if olds else {}
    shares = {(a, b): _share(olds[a], news[b]) for a in olds for b in news}
    return sorted((pair for pair, share in shares.items() if share >= _LEAST_SHARED), key=lambda pair: -shares[pair])


def _leftovers(side: Side, paired: set[str]) -> dict[str, set[object]]:
    taken = paired | {cell.sheet for cell in side.keys}
    return {name: _held(side, name) for name in side.book.sheets if name not in taken}


def _held(side: Side, sheet: str) -> set[object]:
    return set(side.contents(sheet).values())


def _share(a: set[object], b: set[object]) -> float:
    """How much of their content, or of their words and formulas alone, two sheets have in common."""
    frames = [{each for each in contents if not isinstance(each, float)} for contents in (a, b)]
    shares = [2 * len(x & y) / (len(x) + len(y)) for x, y in ((a, b), frames) if x or y]
    return sum(shares) / len(shares) if shares else 1.0


def _line_up(old: Side, new: Side, a: str, b: str, by_method: bool) -> SheetPair:
    """The reading of two sheets that needs the fewest changes."""
    filled = [
        [{row_and_column(at)[axis] for at in side} for side in (old.contents(a), new.contents(b))]
        for axis in (_ROWS, _COLUMNS)
    ]
    as_is = SheetPair(a, b, Axis.unchanged(*filled[_ROWS]), Axis.unchanged(*filled[_COLUMNS]))
    if (cost := _cost(old, new, as_is)) <= 1 or _has_same_frame(old.contents(a), new.contents(b)):
        return as_is
    if by_method and all(before == after for before, after in filled) and has_only_rolled(old, new, a, b):
        return as_is
    features = list(old.features(a)), list(new.features(b))
    # Rows of other months share no key, but still stand in for one another.
    least = 0.0 if old.keys else _LEAST_ROW_LIKENESS
    columns = _match(features, _COLUMNS, None)
    rows = _match(features, _ROWS, columns, least)
    readings = [as_is._replace(rows=rows, columns=columns)]
    if not columns.is_unchanged:
        readings = [as_is._replace(rows=rows, columns=_match(features, _COLUMNS, rows))]
        readings.insert(0, as_is._replace(rows=_match(features, _ROWS, as_is.columns, least)))
    weigh = partial(_cost_with_labels if by_method else _cost, old, new)
    best_cost, best = min(((weigh(each), each) for each in readings), key=lambda each: each[0])
    if not old.keys and (best.rows.moved or (best.rows.removed and best.rows.added)):
        # In a long run of like rows, numbers that changed can match by chance.
        frames = tuple([(at, _without_number(feature)) for at, feature in side] for side in features)
        by_frame = _match(frames, _ROWS, best.columns, least)
        others = [_in_order(*filled[_ROWS]), by_frame]
        if by_method:
            # A reworded label can match a copy of its table, such as the data of a chart, better than its own row.
            faint = tuple([(at, _with_faint_text(feature)) for at, feature in side] for side in frames)
            others.append(_match(faint, _ROWS, best.columns, least))
        for reading in (best._replace(rows=rows) for rows in others if rows):
            if (other_cost := weigh(reading)) < best_cost:
                best_cost, best = other_cost, reading
    if not by_method:
        return best if best_cost <= cost else as_is
    return _following_labels(old, new, best) if best_cost <= weigh(as_is) else as_is


def _following_labels(old: Side, new: Side, pair: SheetPair) -> SheetPair:
    def followed(axis: Axis, which: int) -> Axis:
        if not (axis.removed and axis.added):
            return axis
        return with_moves_by_labels(axis, lines_by_labels(old, pair.old, which), lines_by_labels(new, pair.new, which))

    return pair._replace(rows=followed(pair.rows, _ROWS), columns=followed(pair.columns, _COLUMNS))


def _in_order(old: set[int], new: set[int]) -> Axis | None:
    """The reading in which only empty lines came or went."""
    return Axis(dict(zip(sorted(old), sorted(new), strict=True)), {}, old, new) if len(old) == len(new) else None


def _without_number(feature: Feature) -> Feature:
    weight, what = feature
    return (weight, float) if isinstance(what, float) else feature


def _with_faint_text(feature: Feature) -> Feature:
    _, what = feature
    return (_FAINT, what) if isinstance(what, str) else feature


def _has_same_frame(before: Mapping[Position, object], after: Mapping[Position, object]) -> bool:
    """Whether only numbers and a title or two differ. Numbers that slid along in place, as years do, moved no line."""
    if before.keys() != after.keys():
        return False
    differing = [(was, after[at]) for at, was in before.items() if was != after[at]]
    others = [pair for pair in differing if not (type(pair[0]) is type(pair[1]) is float)]
    typed_over = sum(type(was) is tuple and type(now) is float for was, now in others)
    # In a long sheet, many formulas may be typed over. Had lines moved, formulas would have taken numbers' places too.
    is_one_way = not any(type(was) is float for was, _ in others)
    excused = typed_over if is_one_way and typed_over <= _FEW_TYPED_OVER * len(before) else 0
    return len(others) - excused <= _FEW_TITLES and not {was for was, _ in others} & {now for _, now in others}


def _match(
    features: tuple[list[tuple[Position, Feature]], ...], axis: int, across: Axis | None, least: float = 0.0
) -> Axis:
    """Match one axis. Once the other is matched, a feature counts only if it stands in the same place along it."""
    old = _lines(features[0], axis, across.pairs if across else None)
    new = _lines(features[1], axis, {line: line for line in across.pairs.values()} if across else None)
    kept = match_lines(old, new, least)
    first = Axis(kept, moved_lines(old, new, kept), set(old), set(new))
    sizes = [Counter(row_and_column(at)[axis] for at in {at for at, _ in side}) for side in features]
    return Axis(kept | _edited_in_place(first, *sizes), first.moved, first.old_filled, first.new_filled)


def _lines(features: list[tuple[Position, Feature]], axis: int, places: Mapping[int, int] | None) -> Lines:
    lines: dict[int, set[Feature]] = defaultdict(set)
    for at, (weight, what) in features:
        place = divmod(at, ROW_STRIDE)
        line = lines[place[axis]]
        along = 0 if places is None else places.get(place[1 - axis])
        line.add((_FILLED, along))
        if along is not None:
            line.add((weight, (along, what)))
    return lines


def _edited_in_place(axis: Axis, old_sizes: Mapping[int, int], new_sizes: Mapping[int, int]) -> dict[int, int]:
    """Unmatched lines that pushed nothing aside and replace one another, or hold next to nothing, were edited."""
    pairs: dict[int, int] = {}
    arrivals = set(axis.moved.values())
    for gap in axis.gaps:
        if gap.growth and not gap.is_last:
            # Empty lines may have been inserted beside those that were edited.
            if [old_sizes[line] for line in gap.removed] == [new_sizes[line] for line in gap.added]:
                pairs.update(zip(gap.removed, gap.added, strict=True))
            continue
        shift = gap.new.start - gap.old.start
        for line in {*gap.removed, *(each - shift for each in gap.added)}:
            fewer, more = sorted((old_sizes.get(line, 0), new_sizes.get(line + shift, 0)))
            holds_next_to_nothing = more <= (2 if fewer else 1)
            replaces_the_other = fewer > 0 and not gap.growth
            has_moved = line in axis.moved or line + shift in arrivals
            if (holds_next_to_nothing or replaces_the_other) and not has_moved:
                pairs[line] = line + shift
    return pairs


def _cost_with_labels(old: Side, new: Side, pair: SheetPair) -> float:
    """Where the numbers are all new, a line that goes with its label is likelier than one that takes another's."""
    before, after = old.contents(pair.old), new.contents(pair.new)
    texts = ((was, after.get(pair.image(at) or 0)) for at, was in before.items() if isinstance(was, str))
    reworded = {was: now for was, now in texts if isinstance(now, str) and not has_only_another_period(was, now)}
    return _cost(old, new, pair) + _MISPLACED_LABEL * len(reworded.keys() & reworded.values())


def _cost(old: Side, new: Side, pair: SheetPair) -> float:
    """About how many changes a reading reports. A cell that goes or comes with its whole line counts for half."""
    before, after = old.contents(pair.old), new.contents(pair.new)
    shared = ((cell, new.addresses.get(key)) for cell, key in old.keys.items() if cell.sheet == pair.old)
    cost: float = _MISPLACED_KEY * sum(pair.image(at.position) != to.position for at, to in shared if to)
    if pair.is_unchanged:
        return (
            cost + sum(after.get(at) != content for at, content in before.items()) + len(after.keys() - before.keys())
        )
    back = pair.reversed()
    cost += sum(0.5 if (to := pair.image(at)) is None else after.get(to) != what for at, what in before.items())
    cost += sum(0.5 if (to := back.image(at)) is None else to not in before for at in after)
    return cost + sum(
        len(axis.moved) + sum(bool(gap.growth) for gap in axis.gaps) for axis in (pair.rows, pair.columns)
    )
