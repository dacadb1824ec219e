"""The model file: plain JSON, so that loading one can run no code."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from nfb_tui.predict import method
from nfb_tui.predict.method import BandChoice, Classifier
from nfb_tui.records.schema import Document, Part

Share = Annotated[float, Field(ge=0, le=1)]


class Accuracy(Part):
    """How well the procedure labelled people who were held out, counted by person."""

    accuracy: Share
    ci95: tuple[Share, Share]
    chance: Share
    """What always naming the larger group would score."""
    sensitivity: Share
    specificity: Share
    auc: Share
    people: int
    permutation_p: Share | None = None

    @property
    def better_than_chance(self) -> bool:
        return self.ci95[0] > self.chance and (self.permutation_p or 0) <= 0.05


class PredictionModel(Document):
    """A saved model: the training values and the recipe. It is fitted again when it is used."""

    kind: Literal["nfb phase locking model"]
    software_version: str
    labels: tuple[str, str]
    """The negative label, then the positive one."""
    channels: list[str] = Field(min_length=2, max_length=method.MOST_CHANNELS)
    epoch_s: float = Field(ge=method.EPOCH_RANGE_S[0], allow_inf_nan=False)
    over: Literal["time", "trials"]
    rates_hz: list[float]
    classifier: Classifier
    band: BandChoice
    seed: int = Field(ge=0, lt=2**32)
    slope: float = Field(gt=0, allow_inf_nan=False)
    cross_validation: Accuracy
    cautions: list[str]
    is_positive: list[bool]
    locking: list[tuple[list[Share], list[Share]]]
    """For each training epoch, alpha and beta for every pair of the channels."""

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        pairs = len(self.channels) * (len(self.channels) - 1) // 2
        if {len(band) for epoch in self.locking for band in epoch} != {pairs}:
            raise ValueError("its values do not match its channels")
        if len(self.is_positive) != len(self.locking) or len(set(self.is_positive)) != 2:
            raise ValueError("its values do not match its labels")
        return self
