import numpy as np
import pytest

from nfb_tui.predict import method
from nfb_tui.predict.people import People


@pytest.fixture
def quickly(no_workers):
    """Run batches in this process, and choose between only two cheap candidates."""
    every = list(method.CANDIDATES)
    method.CANDIDATES[:] = [("svm", "both"), ("neighbours", "beta")]
    yield
    method.CANDIDATES[:] = every


@pytest.fixture
def made_up():
    """People with a fingerprint of their own, and `effect` added to those labelled yes."""

    def make(count, effect, seed=0):
        random = np.random.default_rng(seed)
        is_positive = np.arange(count) % 2 == 1
        prints = (
            random.normal(0.4, 0.05, (count, 1, 2, 6)) + effect * is_positive[:, None, None, None]
        )
        return People(
            names=[f"p{n}" for n in range(count)],
            locking=list((prints + random.normal(0, 0.01, (count, 10, 2, 6))).astype(np.float32)),
            is_positive=is_positive,
            labels=("no", "<b>yes</b>"),
            channels=["F3", "F4", "C3", "Ch4"],
            epoch_s=4.0,
            rates_hz=[128.0],
            cautions=[],
            warnings=[],
        )

    return make
