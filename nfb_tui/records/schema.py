"""The base classes of everything that is stored as JSON."""

from pydantic import BaseModel, ConfigDict

FORMAT_VERSION = 1


class Part(BaseModel):
    """A JSON object in a stored file. Unknown keys are kept, so that rewriting loses nothing."""

    model_config = ConfigDict(extra="allow", defer_build=True)


class Document(Part):
    """A whole JSON file, which states its format version."""

    format_version: int = FORMAT_VERSION
