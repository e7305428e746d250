"""From files to arrays."""

import mmap
import os
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from . import _arrays, _native
from ._errors import DamagedFileError, LimitExceededError, PartialImageWarning, TruncatedFileError, WaveletError
from ._types import Format, Info, Limits, Metadata

File = bytes | bytearray | memoryview | mmap.mmap | NDArray[np.uint8] | str | os.PathLike[str]
"""A file's bytes, or its path."""

Region = tuple[int, int, int, int]

_MOST_PAGES = 1 << 20


def decode(
    file: File,
    *,
    reduce: int = 0,
    region: Region | None = None,
    clip: bool = False,
    page: int = 0,
    layers: int | None = None,
    partial: bool = False,
    out: NDArray[Any] | None = None,
    threads: int = 0,
    limits: Limits | None = None,
) -> NDArray[Any]:
    """Gives a .wvl or JPEG 2000 file's picture, of shape (height, width, channels), or (height, width) for grey.

    Args:
        file: The bytes, or a path.
        reduce: How many times to halve the size.
        region: The part to decode, as (x, y, width, height) in full-size pixels.
        clip: Whether the region may reach past the edges.
        page: Counted from 0.
        layers: How many quality layers of JPEG 2000 to use. By default all are.
        partial: Whether a cut or damaged file gives the best picture that it can, with a `PartialImageWarning`.
        out: An array to fill and return, in any layout. It must have the result's shape and sample type.
        threads: The most to use, or 0 for all cores.
        limits: What to refuse.
    """
    options = _options(reduce, region, clip, partial, threads, limits, page=page, layers=layers or 0)
    return _decode(_bytes_of(file), options, limits, out)


def decode_pages(
    file: File,
    *,
    reduce: int = 0,
    region: Region | None = None,
    clip: bool = False,
    partial: bool = False,
    threads: int = 0,
    limits: Limits | None = None,
) -> Iterator[NDArray[Any]]:
    """Decodes each page as it is asked for. With `partial`, the pages end at the first whose header is lost."""
    for data in split_pages(file, limits, partial):
        yield _decode(data, _options(reduce, region, clip, partial, threads, limits), limits, None)


def count_pages(file: File, *, limits: Limits | None = None) -> int:
    """Reads every page's header."""
    return sum(1 for _ in split_pages(file, limits))


def identify(file: File, *, page: int = 0, limits: Limits | None = None) -> Info:
    """Reads a page's header. The pixels are not checked, and need not be there."""
    return _to_info(*_identify(_bytes_of(file), _native.DecodeOptions(page=page, limits=_native.limits_of(limits))))


def read_metadata(file: File, *, page: int = 0, limits: Limits | None = None) -> Metadata:
    """Reads a page's profile, EXIF, XMP and resolution."""
    data, options = _bytes_of(file), _native.DecodeOptions(page=page, limits=_native.limits_of(limits))

    def read(kind: int) -> bytes:
        result = _native.Bytes()
        _native.call(_native.library.wavelet_metadata, data.ctypes, data.size, options, kind, result)
        return result.take()

    image, _ = _identify(data, options)
    dpi = (image.dpi_x, image.dpi_y) if image.dpi_x else None
    return Metadata(icc_profile=read(0), exif=read(1), xmp=read(2), dpi=dpi)


def split_pages(file: File, limits: Limits | None = None, partial: bool = False) -> Iterator[NDArray[np.uint8]]:
    """The bytes from each page on, which are a file that begins with that page."""
    data, options = _bytes_of(file), _native.DecodeOptions(allow_partial=partial, limits=_native.limits_of(limits))
    most = options.limits.contents.max_pages or _MOST_PAGES
    for number in range(most):
        try:
            _, info = _identify(data, options)
        except WaveletError as error:
            if number == 0 or isinstance(error, LimitExceededError):
                raise
            is_cut = isinstance(error, TruncatedFileError)
            cause = f"Page {number}, counted from 0, " + ("is cut off." if is_cut else f"cannot be read. {error}")
            if not partial:
                raise (TruncatedFileError if is_cut else DamagedFileError)(cause) from None
            warnings.warn(cause, PartialImageWarning, stacklevel=3)
            return

        yield data
        if info.next_page == 0:
            return
        data = data[info.next_page :]
    raise LimitExceededError(f"The page count is over the limit of {most}.")


def _bytes_of(file: File) -> NDArray[np.uint8]:
    try:
        view = memoryview(Path(file).read_bytes() if isinstance(file, str | os.PathLike) else file)
    except TypeError:
        raise TypeError(f"A file is given as bytes or as a path, not as {type(file).__name__}.") from None
    return np.frombuffer(view if view.c_contiguous else view.tobytes(), np.uint8)


def _options(
    reduce: int, region: Region | None, clip: bool, partial: bool, threads: int, limits: Limits | None, **more: int
) -> _native.DecodeOptions:
    if region is not None:
        if len(region) != 4 or min(region[2:]) < 1:
            raise ValueError(f"A region is (x, y, width, height), and not empty, but this is {region}.")
        more.update(zip(("x", "y", "width", "height"), region, strict=True))
    return _native.DecodeOptions(
        reduce=reduce,
        clip=bool(clip),
        allow_partial=bool(partial),
        threads=threads,
        limits=_native.limits_of(limits),
        **more,
    )


def _identify(data: NDArray[np.uint8], options: _native.DecodeOptions) -> tuple[_native.Image, _native.Info]:
    image, info = _native.Image(), _native.Info()
    _native.call(_native.library.wavelet_identify, data.ctypes, data.size, options, image, info)
    return image, info


def _to_info(image: _native.Image, info: _native.Info) -> Info:
    dtype = _native.SAMPLE_TYPES[image.sample_type]
    return Info(
        format=get_args(Format)[info.format],
        width=info.width,
        height=info.height,
        channels=image.channels,
        dtype=dtype,
        has_alpha=bool(
            image.flags & _native.ALPHA or (image.channels in (2, 4) and not image.flags & _native.NO_ALPHA)
        ),
        is_cmyk=bool(info.is_cmyk),
        max_value=None if image.range == 0 else image.range if dtype.kind == "u" else image.range // 2,
        no_data=image.no_data if image.flags & _native.HAS_NO_DATA else None,
        max_error=info.max_error if info.max_error >= 0 else None,
    )


def _decode(
    data: NDArray[np.uint8], options: _native.DecodeOptions, limits: Limits | None, out: NDArray[Any] | None
) -> NDArray[Any]:
    image, info = _identify(data, options)
    result = replace(_to_info(image, info), width=image.width, height=image.height)
    wanted = (result.shape, result.dtype)
    if out is not None and ((out.shape, out.dtype.newbyteorder("=")) != wanted or not out.flags.writeable):
        raise ValueError(
            f"out must be a writable {result.dtype} array of shape {result.shape}, not {out.dtype} of {out.shape}."
        )

    if out is not None and _arrays.is_usable(out):
        array = out
    else:
        if limits is not None and limits.max_memory is not None:
            if image.size >= limits.max_memory:
                raise LimitExceededError(
                    f"The picture takes {image.size} bytes of memory, and the limit is {limits.max_memory}."
                )
            options.limits.contents.max_memory -= image.size
        array = np.empty(result.shape, result.dtype)

    buffer = _arrays.describe(array, range=image.range, flags=image.flags, no_data=image.no_data)
    arguments = (data.ctypes, data.size, options, buffer)
    # A small part of a large picture can take as long as all of it.
    whole_bytes = info.width * info.height * image.channels
    if _native.call_interruptibly(whole_bytes, options, _native.library.wavelet_decode, *arguments) == _native.PARTIAL:
        warnings.warn(
            "The file is cut or damaged, so the picture lacks some detail.", PartialImageWarning, stacklevel=3
        )
    if out is None:
        return array
    if out is not array:
        out[...] = array
    return out
