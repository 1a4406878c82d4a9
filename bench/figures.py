"""What a case finds, and how its rounds are printed."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from bench.processes import Run


@dataclass(frozen=True)
class Comparison:
    work: str
    ours: Run
    peer: str
    peer_seconds: float
    must: float | None = None
    """The highest ratio of our time to the peer's that passes."""
    must_mib: int | None = None


@dataclass(frozen=True)
class Reading:
    """A figure that has no peer."""

    work: str
    value: float
    unit: str
    must: float


Figure = Comparison | Reading


def report(rounds: Sequence[Figure]) -> bool:
    """Prints one figure's median over its rounds, and says whether it is within its limits."""
    if readings := [each for each in rounds if isinstance(each, Reading)]:
        text, holds = _reading(readings)
    else:
        text, holds = _comparison([each for each in rounds if isinstance(each, Comparison)])
    mark = "" if rounds[0].must is None else "ok" if holds else "MISSED"
    print(f"{mark:6} {rounds[0].work}: {text}", flush=True)
    return holds


def _reading(rounds: Sequence[Reading]) -> tuple[str, bool]:
    first, value = rounds[0], median(each.value for each in rounds)
    return f"{value:.2f} {first.unit} (must: {first.must:g})", value <= first.must


def _comparison(rounds: Sequence[Comparison]) -> tuple[str, bool]:
    first, holds = rounds[0], True
    ours = median(each.ours.seconds for each in rounds)
    theirs = median(each.peer_seconds for each in rounds)
    text = f"{ours:.2f} s. {first.peer}: {theirs:.2f} s. Ratio {ours / theirs:.3f}"
    if first.must:
        text += f" (must: {first.must:.3g})"
        holds = ours / theirs <= first.must
    if first.must_mib:
        peak = max(each.ours.peak_mib for each in rounds)
        text += f". Peak {peak:.0f} MiB (must: {first.must_mib})"
        holds &= peak <= first.must_mib
    return text, holds


def tenfold(work: str, large: Run, usual: Run) -> Comparison:
    return Comparison(work, large, "A tenth of it", usual.seconds, must=12, must_mib=1536)
