"""The base classes of everything that is stored as JSON."""

from datetime import datetime
from typing import Annotated

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

FORMAT_VERSION = 1


def _plausible(moment: datetime) -> datetime:
    if not 1900 <= moment.year <= 9000:
        raise ValueError("the year is out of range")
    return moment


# A stored value outside these ranges is damage. It is caught here, where its file is known.
Seconds = Annotated[float, Field(ge=0, le=1e9)]
AlphaHz = Annotated[float, Field(ge=1, le=50)]
Hertz = Annotated[float, Field(gt=0, le=1e6)]
Percent = Annotated[float, Field(ge=0, le=100.001)]
Count = Annotated[int, Field(ge=0, le=10**9)]
Finite = Annotated[float, Field(allow_inf_nan=False)]
Moment = Annotated[datetime, AfterValidator(_plausible)]


class Part(BaseModel):
    """A JSON object in a stored file. Unknown keys are kept, so that rewriting loses nothing."""

    model_config = ConfigDict(extra="allow", defer_build=True)


class Document(Part):
    """A whole JSON file, which states its format version."""

    format_version: int = FORMAT_VERSION
