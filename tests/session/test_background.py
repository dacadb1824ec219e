from nfb_tui.errors import NfbError
from nfb_tui.records.documents import DocumentBusyError
from nfb_tui.session.background import BackgroundTasks
from tests.records.test_writer import wait_until


def failing(*errors):
    left = list(errors)

    def task():
        if left:
            raise left.pop(0)
        task.done = True

    task.done = False
    return task


def test_a_lock_is_waited_out_and_every_failure_is_told():
    tasks = BackgroundTasks()
    locked, deleted = failing(DocumentBusyError("locked")), failing(NfbError("deleted"))
    tasks.add(locked)
    tasks.add(deleted)
    wait_until(lambda: locked.done)
    tasks.close()
    assert [problem.split()[-1] for problem in tasks.problems] == ["locked", "deleted"]


def test_what_never_gets_through_is_told_at_the_end():
    tasks = BackgroundTasks()
    tasks.add(failing(*[DocumentBusyError("locked")] * 99))
    tasks.close()
    assert "not all saved" in tasks.problems[-1]
