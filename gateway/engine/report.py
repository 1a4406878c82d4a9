"""What a pass did, and how it shows its progress."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

Progress = Callable[[str, int, int], None]
"""Called with a task, the steps done and the steps in all. Any thread may call it."""


def no_progress(task: str, done: int, total: int) -> None:
    pass


@dataclass
class Report:
    files: Counter[str] = field(default_factory=Counter)
    """The files judged, by state."""
    deliveries: Counter[str] = field(default_factory=Counter)
    """The deliveries tried, by the state that they ended in."""
    faults: list[str] = field(default_factory=list)
    """What went wrong with a source, a destination or a duty."""
    unfinished: bool = False
    """Whether a duty has left work for the next call."""
    _judged: set[int] = field(default_factory=set, init=False, repr=False, compare=False)

    @property
    def ok(self) -> bool:
        """Whether no file was rejected, every delivery tried was made, and nothing went wrong."""
        undelivered = self.deliveries.keys() - {"delivered"}
        return not (self.files["rejected"] or undelivered or self.faults)

    def __add__(self, other: "Report") -> "Report":
        faults = list(dict.fromkeys(self.faults + other.faults))
        both = Report(self.files + other.files, self.deliveries + other.deliveries, faults)
        both._count_once(self._judged)
        both._count_once(other._judged)
        return both

    def _count_once(self, messages: set[int]) -> None:
        """A file that is judged a second time was waiting the first."""
        self.files -= Counter(waiting=len(self._judged & messages))
        self._judged |= messages


def count_verdicts(report: Report, states: Mapping[int, str]) -> None:
    """By message. No method, because those of a `Report` are public."""
    report.files += Counter(states.values())
    report._count_once(set(states))
