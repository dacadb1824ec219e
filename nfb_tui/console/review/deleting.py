"""Deleting a session from the review, and bringing one back."""

from textual.binding import Binding

from nfb_tui.console.dialogs import Choose, Confirm
from nfb_tui.console.review.base import ReviewScreen
from nfb_tui.records.deleted import bring_back, delete_session
from nfb_tui.records.sessions import Session, deleted_folders, load_sessions
from nfb_tui.wording import count

DELETE = Binding("d", "delete_session", "Delete", tooltip="Delete the session; u brings it back")
BRING_BACK = Binding(
    "u", "bring_back", "Bring back", show=False, tooltip="Bring a deleted session back"
)


async def ask_to_delete(screen: ReviewScreen, session: Session) -> None:
    question = (
        f"Delete the session of {_describe(session)}? It will be left out of every list, report "
        "and export. You can bring it back here at any time, with the key u."
    )
    if await screen.app.push_screen_wait(Confirm(question, "Delete")):
        await screen.attempt(lambda: delete_session(str(session.folder)))


async def ask_to_bring_back(screen: ReviewScreen, trainee_id: str | None) -> None:
    folders = deleted_folders(trainee_id)[::-1]
    labels = {session.folder: _describe(session) for session in load_sessions(folders)[0]}
    options = [labels.get(folder, folder.name) for folder in folders]
    index = await screen.app.push_screen_wait(Choose("Bring which session back?", options))
    if index is not None:
        await screen.attempt(lambda: bring_back(str(folders[index])))


def _describe(session: Session) -> str:
    summary, minutes = session.summary, round(session.summary.seconds / 60)
    length = count(minutes, "minute") if minutes else count(round(summary.seconds), "second")
    return f"{summary.started:%Y-%m-%d at %H:%M} ({length})"
