"""Any fixed binary frame, described in a TOML file."""

import codecs
from functools import partial
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import tomli
from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, ValidationError, model_validator

from sources.interface import SourceError
from sources.live.link import numbered
from sources.serial.codec import Device, Format, best_fit
from sources.serial.frames import FrameCodec, PlainFraming

_LARGEST_FILE = 65_536
_MOST_CHANNELS = 256
_BITS_A_BYTE_ON_THE_WIRE = 10


def _as_bytes(value: Any) -> bytes:
    try:
        if isinstance(value, str):
            return bytes.fromhex(value.lower().replace("0x", "").replace(",", " "))
        return bytes(value if isinstance(value, list) else [value])
    except (TypeError, ValueError):
        raise ValueError('write bytes like "A5 5A" or [0xA5, 0x5A]') from None


def _as_labels(value: Any) -> Any:
    return list(numbered(value)) if type(value) is int and value <= _MOST_CHANNELS else value


_Bytes = Annotated[bytes, BeforeValidator(_as_bytes), Field(max_length=16)]
_Labels = Annotated[
    list[Annotated[str, Field(pattern=r"\S")]],
    BeforeValidator(_as_labels),
    Field(min_length=1, max_length=_MOST_CHANNELS),
]


class _Description(BaseModel):
    """The keys of a frame description file."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)

    name: str = ""
    baud: int = Field(gt=0, le=100_000_000)
    rate_hz: float = Field(gt=0, le=100_000)
    sync: Annotated[_Bytes, Field(min_length=1)]
    counter_bytes: int = Field(default=0, ge=0, le=2)
    counter_modulus: int | None = Field(default=None, ge=4)
    bytes_before: int = Field(default=0, ge=0, le=256)
    channels: _Labels
    bits: int = Field(ge=4, le=32)
    word_bytes: int | None = Field(default=None, ge=1, le=4)
    signed: bool = False
    byte_order: Literal["big", "little"]
    bytes_after: int = Field(default=0, ge=0, le=256)
    checksum: Literal["none", "sum", "xor"] = "none"
    end: _Bytes = b""
    uv_per_count: float | None = Field(default=None, gt=0, le=1e6)
    zero_count: float | None = None

    @model_validator(mode="after")
    def _fits_together(self) -> Self:
        if self.word_bytes and self.bits > 8 * self.word_bytes:
            raise ValueError(f"{self.bits} bits do not fit in word_bytes = {self.word_bytes}")
        if (self.counter_modulus or 0) > 256**self.counter_bytes:
            raise ValueError(
                f"counter_modulus does not fit in counter_bytes = {self.counter_bytes}"
            )
        needed = self.framing().size * self.rate_hz * _BITS_A_BYTE_ON_THE_WIRE
        if needed > self.baud:
            raise ValueError(f"these frames at this rate_hz need a baud of {needed:.0f} or more")
        return self

    def framing(self) -> PlainFraming:
        whole_counter = 256**self.counter_bytes if self.counter_bytes else 0
        return PlainFraming(
            sync=self.sync,
            channel_count=len(self.channels),
            bits=self.bits,
            word_bytes=self.word_bytes or (self.bits + 7) // 8,
            signed=self.signed,
            byte_order=self.byte_order,
            counter_bytes=self.counter_bytes,
            counter_modulus=self.counter_modulus or whole_counter,
            bytes_before=self.bytes_before,
            bytes_after=self.bytes_after,
            checksum=self.checksum,
            end=self.end,
        )


class DescribedDevice(Device):
    """A device whose packets are described in a TOML file."""

    def __init__(self, path: Path) -> None:
        description = _load(path)
        self.name = path.stem
        self.bauds = (description.baud,)
        self.framing = description.framing()
        lowest, highest = self.framing.count_range
        middle = (lowest + highest + 1) // 2
        self.format = Format(
            name=description.name or path.stem,
            labels=tuple(label.strip() for label in description.channels),
            codec=partial(FrameCodec, self.framing),
            rate_hz=description.rate_hz,
            uv_per_count=description.uv_per_count,
            zero_count=middle if description.zero_count is None else description.zero_count,
            rail_counts=(lowest, highest),
        )

    def recognise(self, data: bytes, channel_count: int | None = None) -> Format | None:
        return best_fit([self.format], data, channel_count)


def _load(path: Path) -> _Description:
    try:
        with path.open("rb") as file:
            content = file.read(_LARGEST_FILE + 1)
        if len(content) > _LARGEST_FILE:
            raise SourceError(f"{path} is too large for a frame description. Check --device.")
        utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = content.decode("utf-16" if utf16 else "utf-8-sig")
        return _Description.model_validate(tomli.loads("\n".join(text.splitlines())))
    except OSError as error:
        raise SourceError(f"{path} cannot be read: {error.strerror}. Check --device.") from error
    except UnicodeError as error:
        raise SourceError(f"{path} is not UTF-8 text. Save it as UTF-8.") from error
    except (tomli.TOMLDecodeError, RecursionError) as error:
        raise SourceError(f"{path} is not valid TOML: {error}. Mend that line.") from error
    except ValidationError as error:
        problems = "; ".join(map(_problem, error.errors()))
        raise SourceError(
            f"{path} does not describe a frame: {problems}. "
            f"The keys are: {', '.join(_Description.model_fields)}."
        ) from error


def _problem(detail: Any) -> str:
    message = detail["msg"].removeprefix("Value error, ")
    if not detail["loc"]:
        return str(message)
    key = detail["loc"][0]
    if detail["type"] == "missing":
        return f"{key} is missing"
    if detail["type"] == "extra_forbidden":
        return f"{key} is unknown"
    return f"{key} = {detail['input']!r}: {message[0].lower()}{message[1:]}"
