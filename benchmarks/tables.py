"""The results as Markdown."""

from collections.abc import Sequence
from statistics import geometric_mean

from benchmarks.engines import OURS
from benchmarks.timing import Race, Timing


def _table(title: str, rows: Sequence[Sequence[str]]) -> str:
    lines = [rows[0], ["---"] * len(rows[0]), *rows[1:]]
    return "\n".join([f"### {title}", "", *(f"| {' | '.join(line)} |" for line in lines), ""])


def _engines(races: Sequence[Race]) -> list[str]:
    return list(dict.fromkeys(name for race in races for name in race.timings))


def _result(timing: Timing | None, ours: Timing) -> str:
    if timing is None:
        return "not run"
    if timing.failure:
        return timing.failure
    ratio = f" ({ours.seconds / timing.seconds:.2f})" if not ours.failure and timing is not ours else ""
    memory = f", {timing.peak_bytes / 1e6:,.0f} MB" if timing.peak_bytes else ""
    wrong = f", {timing.wrong:,} wrong" if timing.wrong else ""
    return f"{timing.seconds:.2f} s{ratio}{memory}{wrong}"


def times_table(title: str, races: Sequence[Race]) -> str:
    names = _engines(races)
    rows = [
        [race.title, f"{race.formulas:,}", *(_result(race.timings.get(name), race.timings[OURS]) for name in names)]
        for race in races
    ]
    headings = [name if name == OURS else f"{name} (our time over its)" for name in names]
    return _table(title, [["Workbook", "Formulas", *headings], *rows])


def scaling_table(pairs: Sequence[tuple[Race, Race]]) -> str:
    rows = [["Workbook", "Formulas", "Ten times as many", "Time grows by"]]
    for small, large in pairs:
        before, after = small.timings[OURS], large.timings[OURS]
        growth = f"{after.seconds / before.seconds:.1f}x" if before.verified and after.verified else "not verified"
        sizes = [f"{race.formulas:,}: {_result(ours, ours)}" for race, ours in ((small, before), (large, after))]
        rows.append([small.title, *sizes, growth])
    return _table("Scaling", rows)


def growth_table(pairs: Sequence[tuple[Race, Race]], start_up: Race) -> str:
    """`start_up` has the same commands on a workbook of next to nothing."""
    rows = [["Workbook", "Formulas", "Command", "Processor time", "Grows by", "Less start-up", "Memory"]]
    for small, large in pairs:
        for command, before in small.timings.items():
            growth = _growth(start_up.timings[command], before, large.timings[command])
            rows.append([small.title, f"{small.formulas:,} to {large.formulas:,}", command, *growth])
    return _table("Auditing ten times the formulas", rows)


def _growth(*timings: Timing) -> list[str]:
    if failures := [each.failure for each in timings if each.failure]:
        return [failures[0], "", "", ""]
    idle, small, large = (each.processor_seconds for each in timings)
    net = f"{(large - idle) / (small - idle):.1f}x" if small > idle else ""
    return [f"{small:.2f} s to {large:.2f} s", f"{large / small:.1f}x", net, f"{timings[-1].peak_bytes / 1e6:,.0f} MB"]


def _mean_share(pairs: Sequence[tuple[Timing, Timing]]) -> str:
    if not pairs:
        return "none"
    share = geometric_mean(ours.seconds / theirs.seconds for ours, theirs in pairs)
    our_total, their_total = (sum(timing.seconds for timing in side) for side in zip(*pairs, strict=True))
    return f"{share:.2f} over {len(pairs)}, in all {our_total:.1f} s against {their_total:.1f} s"


def totals_table(races: Sequence[Race]) -> str:
    """With the geometric mean of our time over each other engine's."""
    means = ["Our time over its, where both finish", "Where both are right"]
    rows = [["Engine", "Finished", "Right in every cell", *means]]
    for name in _engines(races):
        pairs = [(race.timings[OURS], race.timings[name]) for race in races]
        finished, right = sum(not each.failure for _, each in pairs), sum(each.verified for _, each in pairs)
        both_finish = _mean_share([pair for pair in pairs if not any(each.failure for each in pair)])
        both_right = _mean_share([pair for pair in pairs if all(each.verified for each in pair)])
        rows.append([name, str(finished), str(right), *(["", ""] if name == OURS else [both_finish, both_right])])
    return _table(f"A folder of {len(races)} workbooks: geometric means", rows)
