"""From arrays to files."""

import ctypes
import operator
from collections.abc import Sequence
from typing import Any, SupportsFloat, get_args

import numpy as np
from numpy.typing import ArrayLike

from . import _arrays, _native
from ._types import Effort, Format, Limits, Metadata, Tune


def encode(
    image: ArrayLike | Sequence[ArrayLike],
    *,
    quality: float | None = None,
    size: int | None = None,
    bpp: float | None = None,
    psnr: float | None = None,
    score: float | None = None,
    max_error: float | None = None,
    lossless: bool = False,
    effort: Effort = "balanced",
    tune: Tune | None = None,
    format: Format = "wvl",
    layers: int = 1,
    pages: bool = False,
    alpha: bool | None = None,
    max_value: int | None = None,
    no_data: float | None = None,
    metadata: Metadata | Sequence[Metadata] | None = None,
    threads: int = 0,
    limits: Limits | None = None,
) -> bytes:
    """Makes a file of an array. Give at most one target; with none, the quality is 75.

    Args:
        image: Of shape (height, width) or (height, width, channels), in any layout and byte order.
        quality: A target from 0 to 100.
        size: A target: the most bytes for the whole file.
        bpp: A target: the most bits per pixel for the whole file.
        psnr: A target: the least peak signal-to-noise ratio, in decibels.
        score: A target: the least SSIMULACRA 2 score.
        max_error: A target: the most by which any sample may be off, in its own units.
        lossless: A target: every bit comes back.
        effort: The trade between size and time.
        tune: Whether a lossy file spends its bits for the least squared error, as by default, or for the eye.
        format: "wvl", or one of the four forms of JPEG 2000.
        layers: Quality layers, for "jp2" and "j2k".
        pages: Whether `image` is a stack along its first axis, or a sequence of images.
        alpha: Whether the last channel is opacity. By default it is where there are 2 or 4.
        max_value: The largest that a sample of up to 16 bits may be, such as 4095.
        no_data: The value that marks a missing sample. Those come back in exactly their places, as NaN always does.
        metadata: For every page, or one for each.
        threads: The most to use, or 0 for all cores. It never changes the bytes.
        limits: What to refuse.
    """
    # In the order of the targets of wavelet.h.
    targets = {"quality": quality, "size": size, "bpp": bpp, "psnr": psnr, "score": score, "max_error": max_error}
    targets["lossless"] = 0 if lossless else None
    chosen = [name for name, value in targets.items() if value is not None]
    if len(chosen) > 1:
        raise ValueError(f"Give one target, not {' and '.join(chosen)}.")
    if chosen and not isinstance(targets[chosen[0]], SupportsFloat):
        raise TypeError(f"{chosen[0]} must be a number, but is {targets[chosen[0]]!r}.")

    options = _native.EncodeOptions(
        target=1 + list(targets).index(chosen[0]) if chosen else 0,
        value=targets[chosen[0]] if chosen else 0,
        effort=1 + _choice("effort", effort, Effort),
        tune=0 if tune is None else 1 + _choice("tune", tune, Tune),
        format=_choice("format", format, Format),
        layers=layers,
        threads=threads,
        limits=_native.limits_of(limits),
    )
    sources: list[Any] = list(image) if pages else [image]  # type: ignore[arg-type]
    if metadata is None or isinstance(metadata, Metadata):
        metadata = [metadata or Metadata()] * len(sources)
    if len(metadata) != len(sources):
        raise ValueError(f"There are {len(sources)} pages, but metadata for {len(metadata)}.")

    images = [_describe(source, alpha, max_value, no_data, own) for source, own in zip(sources, metadata, strict=True)]
    pointers = (ctypes.POINTER(_native.Image) * len(images))(*map(ctypes.pointer, images))
    file = _native.Bytes()
    arguments = (pointers, len(images), options, file)
    try:
        _native.call_interruptibly(
            sum(page.size for page in images), options, _native.library.wavelet_encode_pages, *arguments
        )
    finally:
        result = file.take()
    return result


def _choice(name: str, value: str, kind: Any) -> int:
    choices = get_args(kind)
    if value not in choices:
        raise ValueError(f"{name} is one of {', '.join(choices)}, not {value!r}.")
    return choices.index(value)


def _describe(
    source: ArrayLike, alpha: bool | None, max_value: int | None, no_data: float | None, metadata: Metadata
) -> _native.Image:
    if np.ma.is_masked(source):
        raise TypeError("A file cannot hold a mask. Pass image.filled(value) with no_data=value, or fill with NaN.")
    if getattr(source, "mode", None) in ("P", "PA"):
        raise TypeError(
            "This Pillow image holds indices into a palette. Pass image.convert('RGBA'), or use image.save."
        )

    array = np.asarray(source)
    if array.dtype == bool:
        array, max_value = (array.view(np.uint8) != 0).view(np.uint8), 1
    dtype = array.dtype.newbyteorder("=")
    _arrays.sample_type(dtype)
    _arrays.channels_of(array)
    if not _arrays.is_usable(array):
        array = np.array(array, dtype, order="C")

    dpi_x, dpi_y = metadata.dpi or (0, 0)
    flags = 0 if alpha is None else _native.ALPHA if alpha else _native.NO_ALPHA
    image = _arrays.describe(
        array,
        range=0 if max_value is None else _range(dtype, operator.index(max_value)),
        flags=flags | (0 if no_data is None else _native.HAS_NO_DATA),
        no_data=no_data or 0,
        dpi_x=dpi_x,
        dpi_y=dpi_y,
    )
    for name in ("icc_profile", "exif", "xmp"):
        data = np.frombuffer(getattr(metadata, name), np.uint8)
        setattr(image, name, _native.Bytes(data.ctypes.data, data.size))
        image.owners.append(data)
    return image


def _range(dtype: np.dtype[Any], max_value: int) -> int:
    if dtype.kind == "f" or dtype.itemsize > 2:
        raise ValueError(f"max_value is for integers of up to 16 bits, but these samples are {dtype}.")
    least, most = int(dtype.kind == "u"), np.iinfo(dtype).max
    if not least <= max_value <= most:
        raise ValueError(f"max_value must be from {least} to {most} for {dtype}, but is {max_value}.")
    return max_value if dtype.kind == "u" else 2 * max_value + 1
