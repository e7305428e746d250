"""Encodes and decodes .wvl and JPEG 2000 images as NumPy arrays. Import `waveletcodec.pillow` to add .wvl to Pillow."""

from ._decoding import count_pages, decode, decode_pages, identify, read_metadata
from ._encoding import encode
from ._errors import (
    DamagedFileError,
    LimitExceededError,
    PartialImageWarning,
    TargetTooSmallError,
    TruncatedFileError,
    UnsupportedFileError,
    WaveletError,
)
from ._types import Info, Limits, Metadata

__all__ = [
    "DamagedFileError",
    "Info",
    "LimitExceededError",
    "Limits",
    "Metadata",
    "PartialImageWarning",
    "TargetTooSmallError",
    "TruncatedFileError",
    "UnsupportedFileError",
    "WaveletError",
    "count_pages",
    "decode",
    "decode_pages",
    "encode",
    "identify",
    "read_metadata",
]
