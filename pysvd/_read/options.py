"""What the user has said about a file, and the checks that all formats share."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

MAX_ENTRIES = 100_000_000
_BYTES_PER_ENTRY = 64


class BadFile(ValueError):
    """One line that names the place, the cause and, where there is one, the flag to settle it."""


@dataclass(frozen=True)
class ReadOptions:
    """The command's flags of the same names. ``None`` leaves a matter to be detected."""

    note: Callable[[str], None]
    """Is told of whatever is skipped or assumed."""
    format: str | None = None
    variable: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    skip_rows: int | None = None
    skip_footer: int | None = None
    skip_columns: int | None = None
    fill: float | None = None
    max_entries: int = MAX_ENTRIES

    def check_size(self, shape: Sequence[int]) -> None:
        if max([math.prod(shape), *shape]) > self.max_entries:
            raise BadFile(
                f"{' x '.join(map(str, shape))} entries are more than the limit of "
                f"{self.max_entries}: raise it with --max-entries"
            )

    def check_bytes(self, size: int) -> None:
        """Refuse what unpacks to more than any matrix within the limit would."""
        if size > (limit := _BYTES_PER_ENTRY * self.max_entries + 2**20):
            raise BadFile(f"it unpacks to more than {limit} bytes: raise --max-entries")


def quoted(text: str) -> str:
    """A piece of the file, short and safe enough for a message."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def listed(names: Iterable[str]) -> str:
    shown = list(map(quoted, names))
    more = f" and {len(shown) - 12} more" if len(shown) > 12 else ""
    return ", ".join(shown[:12]) + more or "nothing"
