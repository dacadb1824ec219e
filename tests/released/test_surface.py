"""A release may add to what programs rely on, and may take nothing away."""

import pytest

from tests.predict.conftest import quickly  # noqa: F401
from tests.released import surface


@pytest.mark.usefixtures("quickly")
@pytest.mark.parametrize("part", surface.PARTS, ids=lambda part: part.__name__)
def test_everything_that_was_released_is_still_there(part):
    released = surface.released(part)
    assert len(released) > 20
    assert sorted(released - set(part())) == []
