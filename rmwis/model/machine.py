"""The cores and the memory that this process may use. A container may have far less than its host reports."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_CONTROL_GROUPS = Path("/sys/fs/cgroup")
_MEMBERSHIP = Path("/proc/self/cgroup")


def usable_cores(root: Path = _CONTROL_GROUPS, membership: Path = _MEMBERSHIP) -> int:
    """The number of cores that the system and any Linux control group allow, or `RMWIS_CORES` if it is set."""
    allowed = [len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1]
    for group in _groups(root, membership, "cpu"):
        match _numbers(group / "cpu.max") or _numbers(group / "cpu.cfs_quota_us", group / "cpu.cfs_period_us"):
            case [quota, period] if quota > 0 and period > 0:
                allowed.append(math.ceil(quota / period))
    return _setting("RMWIS_CORES") or min(allowed)


def usable_megabytes(root: Path = _CONTROL_GROUPS, membership: Path = _MEMBERSHIP) -> float:
    """The memory that a Linux control group allows, or `RMWIS_MEMORY_MB` if it is set. Infinite without either."""
    files = (
        group / name
        for group in _groups(root, membership, "memory")
        for name in ("memory.max", "memory.limit_in_bytes")
    )
    return _setting("RMWIS_MEMORY_MB") or min(
        (size / 1e6 for file in files for size in _numbers(file)), default=math.inf
    )


def _groups(root: Path, membership: Path, controller: str) -> Iterator[Path]:
    """The folders of this process's control group and of those above it, in versions 1 and 2."""
    with suppress(OSError, ValueError):
        for line in membership.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or controller in controllers.split(","):
                own = Path(path.lstrip("/"))
                yield from (root / (controller if controllers else "") / each for each in (own, *own.parents))


def _numbers(*files: Path) -> list[int]:
    """The numbers in these files. Empty if one is missing, or says "max"."""
    try:
        return [int(word) for file in files for word in file.read_text().split()]
    except (OSError, ValueError):
        return []


def _setting(name: str) -> int | None:
    text = os.environ.get(name, "").strip()
    if text and not (text.isdecimal() and int(text)):
        raise ValueError(f"The environment variable {name} must be a whole number above 0, not {text!r}.")
    return int(text) if text else None


ALL_CORES = usable_cores()
MEGABYTES = usable_megabytes()
