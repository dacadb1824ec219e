"""One job over many inputs, on every core. A bad input costs only itself."""

import multiprocessing
import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from contextlib import closing, redirect_stderr
from dataclasses import dataclass
from pathlib import Path
from typing import Generic, TypeVar

from nfb_tui.errors import explain, user_errors

Item = TypeVar("Item")
Result = TypeVar("Result")
Progress = Callable[[int, int], None]
"""A callback that is given (done, total). It may raise to cancel the job."""

_MOST_WORKERS = 8  # each holds a whole recording in memory


@dataclass(frozen=True)
class Failure:
    """Why the job failed on one input."""

    message: str
    foreseen: bool = False
    """Whether the message is one of ours, which may name the input already."""


@dataclass(frozen=True)
class Batch(Generic[Item, Result]):
    """The results of a job over many inputs, and the failures."""

    done: list[tuple[Item, Result]]
    """Each input that succeeded with its result, in the order of the inputs."""
    problems: list[str]
    """A message for each input that failed."""


def run_batch(
    job: Callable[[Item], Result],
    items: Sequence[Item],
    *,
    progress: Progress | None = None,
    name: Callable[[Item], str] = str,
) -> Batch[Item, Result]:
    """Run a job on every item, in worker processes if there are several items.

    `job` must be a module's function or a `partial` of one. `name` names an item in messages.
    """
    outcomes: dict[int, Result | Failure] = {}
    if progress:
        progress(0, len(items))
    with closing(_outcomes(job, dict(enumerate(items)))) as arriving:
        for index, outcome in arriving:
            outcomes[index] = outcome
            if progress:
                progress(len(outcomes), len(items))
    batch: Batch[Item, Result] = Batch([], [])
    for index, item in enumerate(items):
        outcome = outcomes[index]
        if isinstance(outcome, Failure):
            named = outcome.foreseen and Path(name(item)).name in outcome.message
            batch.problems.append(outcome.message if named else f"{name(item)}: {outcome.message}")
        else:
            batch.done.append((item, outcome))
    return batch


def _outcomes(
    job: Callable[[Item], Result], waiting: dict[int, Item]
) -> Generator[tuple[int, Result | Failure], None, None]:
    """Yield each item's index and outcome as it finishes, even if a worker dies."""
    if len(waiting) <= 1:
        yield from ((index, _attempt(job, item)) for index, item in waiting.items())
        return
    while waiting:
        try:
            for index, outcome in _in_processes(job, dict(waiting)):
                del waiting[index]
                yield index, outcome
        except BrokenProcessPool:
            # A dead worker takes the pool with it. The oldest input is a suspect: try it alone.
            suspect = min(waiting)
            try:
                yield from _in_processes(job, {suspect: waiting.pop(suspect)})
            except BrokenProcessPool:
                yield suspect, Failure("The process working on it died, perhaps out of memory.")


def _in_processes(
    job: Callable[[Item], Result], items: Mapping[int, Item]
) -> Iterator[tuple[int, Result | Failure]]:
    _start_resource_tracker()
    pool = ProcessPoolExecutor(
        min(len(items), _core_count(), _MOST_WORKERS),
        mp_context=multiprocessing.get_context("spawn"),
        initializer=_prepare_worker,
    )
    try:
        futures = {pool.submit(_attempt, job, item): index for index, item in items.items()}
        for future in as_completed(futures):
            yield futures[future], future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _attempt(job: Callable[[Item], Result], item: Item) -> Result | Failure:
    try:
        return job(item)
    except user_errors() as error:
        return Failure(explain(error), foreseen=True)
    except Exception as error:
        return Failure(f"It could not be processed ({type(error).__name__}: {error}).")


def _core_count() -> int:
    if sys.platform == "linux":
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _start_resource_tracker() -> None:
    # The tracker inherits stderr by its file number, which a console's stand-in lacks.
    if sys.platform != "win32":
        from multiprocessing import resource_tracker

        with redirect_stderr(sys.__stderr__):
            resource_tracker.ensure_running()


def _prepare_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl+C means
    warnings.simplefilter("ignore")  # they would be written across the console
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
