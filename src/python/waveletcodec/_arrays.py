"""Describes NumPy arrays to the C library."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native


def sample_type(dtype: np.dtype[Any]) -> int:
    if dtype in _native.SAMPLE_TYPES:
        return _native.SAMPLE_TYPES.index(dtype)
    if dtype.kind in "fiu" and dtype.itemsize > 4:
        narrower = np.dtype(f"{dtype.kind}4")
        raise TypeError(
            f"Samples have at most 32 bits, but these are {dtype}. If it will do, use astype('{narrower}')."
        )
    raise TypeError(f"Samples are integers or floats, but these are {dtype}.")


def channels_of(array: NDArray[Any]) -> int:
    if array.ndim not in (2, 3) or array.size == 0:
        raise ValueError(
            f"An image's shape is (height, width) or (height, width, channels), but this is {array.shape}."
        )
    channels = int(array.shape[2]) if array.ndim == 3 else 1
    if channels > 64:
        raise ValueError(
            f"An image has at most 64 channels, but its shape is {array.shape}. "
            "Move the channels to the last axis, or pass pages=True for a stack."
        )
    return channels


def is_usable(array: NDArray[Any]) -> bool:
    """Whether the library can use the array where it lies: each row is in one piece, and the rows run forward."""
    row = array[0]
    is_forward = len(array) == 1 or row.nbytes <= array.strides[0] < 1 << 31
    return bool(array.dtype.isnative and array.flags.aligned and row.flags.c_contiguous and is_forward)


def describe(array: NDArray[Any], **fields: Any) -> _native.Image:
    """A usable array, which the result keeps alive."""
    height, width = array.shape[:2]
    stride = array.strides[0] if height > 1 else 0
    image = _native.Image(
        pixels=array.ctypes.data,
        size=(height - 1) * stride + array[0].nbytes,
        stride=stride,
        width=width,
        height=height,
        channels=channels_of(array),
        sample_type=sample_type(array.dtype),
        **fields,
    )
    image.owners = [array]
    return image
