"""What the benchmarks share: a scratch data folder, the machine's description, and tables."""

import os
import platform
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

_LOOPBACK_LSL = Path(__file__).parent.parent / "tests" / "lsl_api.cfg"


@contextmanager
def scratch_home() -> Iterator[Path]:
    """An empty data folder for this process and its children, with LSL kept on this machine."""
    os.environ["LSLAPICFG"] = str(_LOOPBACK_LSL)
    # An installed program does not compile its modules at every start.
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    os.environ.setdefault("SDL_AUDIODRIVER", "dummy")
    if not os.environ.get("DISPLAY"):
        os.environ.setdefault("SDL_VIDEODRIVER", "dummy")
    with tempfile.TemporaryDirectory(prefix="nfb-benchmark-") as folder:
        os.environ["NFB_HOME"] = folder
        yield Path(folder)


def describe_machine() -> str:
    cpu_info = Path("/proc/cpuinfo")
    lines = cpu_info.read_text(encoding="utf-8").splitlines() if cpu_info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    processor = names[0] if names else platform.processor()
    software = f"{platform.system()}, Python {platform.python_version()}"
    return f"{processor}, {os.cpu_count()} cores, {software}"


def print_head(*columns: str) -> None:
    print_row(*columns)
    print("|---" * len(columns) + "|")


def print_row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)


def spread_ms(delays_s: Sequence[float]) -> str:
    """The median and the 99th percentile."""
    ordered = sorted(delays_s)
    return " / ".join(f"{1000 * ordered[int(share * len(ordered))]:.1f}" for share in (0.5, 0.99))
