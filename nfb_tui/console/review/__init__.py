"""The review's screens."""

from nfb_tui.console.review.assess import AssessScreen
from nfb_tui.console.review.base import ReplayRequested
from nfb_tui.console.review.session import SessionReviewScreen
from nfb_tui.console.review.trainee import TraineeReviewScreen

__all__ = ["AssessScreen", "ReplayRequested", "SessionReviewScreen", "TraineeReviewScreen"]
