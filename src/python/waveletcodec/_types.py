"""The values that calls take and give."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

Format = Literal["wvl", "jp2", "j2k", "jph", "jhc"]
Effort = Literal["fast", "balanced", "best"]
Tune = Literal["psnr", "visual"]


@dataclass(frozen=True, kw_only=True)
class Limits:
    """What to refuse before memory is allocated for it. `None` keeps a default. Lower them for files from strangers."""

    max_pixels: int | None = None
    max_memory: int | None = None
    """Bytes of working memory, with the array that a decode makes."""
    max_side: int | None = None
    max_channels: int | None = None
    max_pages: int | None = None
    max_metadata_bytes: int | None = None


@dataclass(frozen=True, kw_only=True)
class Metadata:
    """What travels with the pixels. It is stored as given, and never applied to them."""

    icc_profile: bytes = b""
    exif: bytes = b""
    """From its TIFF header on."""
    xmp: bytes = b""
    dpi: tuple[float, float] | None = None


@dataclass(frozen=True, kw_only=True)
class Info:
    """What a file, or one page of it, holds."""

    format: Format
    width: int
    height: int
    channels: int
    dtype: np.dtype[Any]
    has_alpha: bool
    is_cmyk: bool
    max_value: int | None
    """The largest sample that the file allows, such as 4095, or `None` if that is the type's."""
    no_data: float | None
    max_error: float | None
    """The most by which a sample is off: 0 if lossless, and `None` if the file does not say."""

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of the decoded array."""
        return (self.height, self.width) if self.channels == 1 else (self.height, self.width, self.channels)
