"""What protocols, profiles and plans have in common."""

from typing import Annotated, ClassVar

from pydantic import BaseModel, ConfigDict, Field

Positive = Annotated[float, Field(gt=0, strict=True)]
Seconds = Annotated[float, Field(ge=0, le=86_400, strict=True)]
Name = Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")]


class SettingsTable(BaseModel):
    """The base of every TOML table in a settings file. It is immutable and rejects unknown keys."""

    # A misspelled key must be an error, or the setting would silently do nothing.
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


class SettingsFile(SettingsTable):
    """The base of a whole protocol, profile or plan file."""

    kind: ClassVar[str]

    name: str
    """The file's name without `.toml`."""
    title: str = ""
    description: str = ""

    @property
    def heading(self) -> str:
        return self.title or self.name
