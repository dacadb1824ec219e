"""Changing a trainee's file while a session runs, without holding up the engine or the record."""

import threading
from collections import deque
from collections.abc import Callable

from nfb_tui.errors import explain
from nfb_tui.records.documents import DocumentBusyError

_LOOK_EVERY_S = 0.4


class BackgroundTasks:
    """Runs tasks in order in a thread. One that meets a full disk or a lock is tried again."""

    def __init__(self) -> None:
        self.problems: deque[str] = deque()
        """A message for each failure, for the owner to take."""
        self._tasks: deque[Callable[[], None]] = deque()
        self._told = ""
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._keep_running, name="tasks", daemon=True)
        self._thread.start()

    def add(self, task: Callable[[], None]) -> None:
        self._tasks.append(task)

    def close(self) -> None:
        """Try what is left once more."""
        self._closing.set()
        self._thread.join()
        self._run_all()
        if self._tasks:
            self.problems.append("This session's changes to the trainee's file were not all saved.")

    def _keep_running(self) -> None:
        while not self._closing.wait(_LOOK_EVERY_S):
            self._run_all()

    def _run_all(self) -> None:
        while self._tasks:
            try:
                self._tasks[0]()
            except (OSError, DocumentBusyError) as error:
                self._tell(f"The trainee's file cannot be changed yet. {explain(error)}")
                return
            except Exception as error:  # such as a deleted trainee, which must not end a session
                self._tell(f"The trainee's file was not changed. {error}")
            self._tasks.popleft()

    def _tell(self, problem: str) -> None:
        if problem != self._told:
            self._told = problem
            self.problems.append(problem)
