"""The declarations of wavelet.h, and the way to call them. ctypes releases the GIL for each call."""

import ctypes
import operator
import sys
import threading
from ctypes import POINTER, c_double, c_int32, c_int64, c_size_t, c_uint32, c_void_p
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from . import _errors, _types

SAMPLE_TYPES = [np.dtype(code) for code in ("u1", "u2", "i1", "i2", "u4", "i4", "f2", "f4")]
ALPHA, NO_ALPHA, HAS_NO_DATA = 1, 2, 128
PARTIAL = 1

_ERRORS: dict[int, type[Exception]] = {
    -1: ValueError,
    -2: _errors.UnsupportedFileError,
    -3: _errors.DamagedFileError,
    -4: _errors.TruncatedFileError,
    -5: _errors.LimitExceededError,
    -6: _errors.TargetTooSmallError,
    -7: MemoryError,
}

# A call on fewer bytes of pixels ends soon enough by itself.
_BYTES_TO_INTERRUPT = 1 << 16


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Structure(ctypes.Structure):
    """One that begins with its own size. It refuses the numbers that ctypes would wrap around without a word."""

    def __init__(self, **values: Any) -> None:
        super().__init__(ctypes.sizeof(self))
        for name, value in values.items():
            current = getattr(self, name)
            try:
                setattr(self, name, operator.index(value) if isinstance(current, int) else value)
            except TypeError:
                kind = "whole number" if isinstance(current, int) else "number"
                raise TypeError(f"{name} must be a {kind}, but is {value!r}.") from None
            if isinstance(current, int) and getattr(self, name) != value:
                raise ValueError(f"{name} cannot be {value}.")


class Bytes(ctypes.Structure):
    _fields_ = (("data", c_void_p), ("size", c_size_t))

    def take(self) -> bytes:
        """Copies a result, and frees it."""
        try:
            return bytes((ctypes.c_char * self.size).from_address(self.data)) if self.size else b""
        finally:
            library.wavelet_free(self)


class Image(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        ("pixels", c_void_p),
        *_fields(c_size_t, "size stride"),
        *_fields(c_int32, "width height channels sample_type range"),
        ("flags", c_uint32),
        *_fields(c_double, "no_data dpi_x dpi_y"),
        *_fields(Bytes, "icc_profile exif xmp"),
    )


class Info(Structure):
    _fields_ = (
        *_fields(c_size_t, "struct_size next_page"),
        *_fields(c_int32, "width height format is_cmyk"),
        ("max_error", c_double),
    )


class Limits(Structure):
    _fields_ = (
        ("struct_size", c_size_t),
        *_fields(c_int64, "max_pixels max_memory"),
        *_fields(c_int32, "max_side max_channels max_pages max_metadata_bytes"),
    )


_OPTIONS = (("struct_size", c_size_t), ("limits", POINTER(Limits)), ("cancel", POINTER(c_int32)))


class EncodeOptions(Structure):
    _fields_ = (*_OPTIONS, ("value", c_double), *_fields(c_int32, "target effort tune format layers threads"))


class DecodeOptions(Structure):
    _fields_ = (*_OPTIONS, *_fields(c_int32, "x y width height clip reduce page layers allow_partial threads"))


def _load() -> ctypes.CDLL:
    suffix = {"win32": ".dll", "darwin": ".dylib"}.get(sys.platform, ".so")
    path = Path(__file__).with_name("libwavelet" + suffix)
    if not path.exists():
        raise ImportError(f"{path} is missing. Install the package with: pip install ./src/python")

    loaded = ctypes.CDLL(str(path))
    file = (c_void_p, c_size_t, POINTER(DecodeOptions))
    loaded.wavelet_identify.argtypes = (*file, POINTER(Image), POINTER(Info))
    loaded.wavelet_decode.argtypes = (*file, POINTER(Image))
    loaded.wavelet_metadata.argtypes = (*file, c_int32, POINTER(Bytes))
    loaded.wavelet_encode_pages.argtypes = (POINTER(POINTER(Image)), c_size_t, POINTER(EncodeOptions), POINTER(Bytes))
    loaded.wavelet_free.argtypes = (POINTER(Bytes),)
    loaded.wavelet_free.restype = None
    loaded.wavelet_error.restype = ctypes.c_char_p
    return loaded


library = _load()


def limits_of(limits: _types.Limits | None) -> Any:
    given = {name: value for name, value in asdict(limits or _types.Limits()).items() if value is not None}
    if 0 in given.values():
        raise ValueError("A limit must be at least 1. None keeps its default.")
    return ctypes.pointer(Limits(**given))


def call(function: Any, *arguments: Any) -> int:
    status: int = function(*arguments)
    if status < 0:
        raise _ERRORS.get(status, _errors.WaveletError)(library.wavelet_error().decode())
    return status


def call_interruptibly(pixel_bytes: int, options: EncodeOptions | DecodeOptions, function: Any, *arguments: Any) -> int:
    """Python acts on Ctrl-C only in the main thread and between calls, so that thread has another make a long one."""
    if pixel_bytes < _BYTES_TO_INTERRUPT or threading.current_thread() is not threading.main_thread():
        return call(function, *arguments)

    cancel = c_int32()
    options.cancel = ctypes.pointer(cancel)
    outcome: list[int | Exception] = []
    done = threading.Event()

    def work() -> None:
        try:
            outcome.append(call(function, *arguments))
        except Exception as error:
            outcome.append(error)
        done.set()

    worker = threading.Thread(target=work)
    try:
        worker.start()
        done.wait()
    except RuntimeError:
        if worker.ident is not None:
            raise
        # No thread can start while the interpreter is shutting down.
        work()
    finally:
        cancel.value = 1
        if worker.ident is not None:
            done.wait()

    if isinstance(outcome[0], Exception):
        raise outcome[0]
    return outcome[0]
