"""Importing this registers .wvl with Pillow. `Image.save` then takes the keywords of `waveletcodec.encode`."""

import inspect
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image, ImageFile, ImageSequence

from ._decoding import decode, identify, read_metadata, split_pages
from ._encoding import encode
from ._errors import WaveletError
from ._types import Info, Metadata

_SIGNATURE = b"\x89WVL"
_EXIF_MARK = b"Exif\0\0"
_KEYWORDS = inspect.signature(encode).parameters.keys() - {"image", "format", "layers", "pages", "alpha", "metadata"}
_PLAIN_MODES = {"1", "L", "LA", "RGB", "RGBA", "I", "F", "I;16", "I;16L", "I;16B", "I;16N"}
_CONVERTED_MODES = {"La": "LA", "PA": "RGBA", "RGBa": "RGBA", "RGBX": "RGB", "P": "RGB"}


class WaveletImageFile(ImageFile.ImageFile):
    """A .wvl file. Its pages are frames."""

    format = "WVL"
    format_description = "WaveletCodec image"

    def _open(self) -> None:
        assert self.fp is not None
        self._walk = split_pages(self.fp.read())
        self._pages: list[NDArray[np.uint8]] = []
        self._failure: OSError | None = None
        self._frame = -1
        self.seek(0)

    @property
    def n_frames(self) -> int:
        while self._find(len(self._pages)):
            pass
        return len(self._pages)

    @property
    def is_animated(self) -> bool:
        return self._find(1)

    def tell(self) -> int:
        return self._frame

    def seek(self, frame: int) -> None:
        if frame == self._frame != -1:
            return
        if frame < 0 or not self._find(frame):
            raise EOFError(f"The file has no page {frame}, counted from 0.")

        with _as_os_errors():
            page, metadata = identify(self._pages[frame]), read_metadata(self._pages[frame])
        # Pillow 10.1 made the mode read-only.
        setattr(self, "_mode" if isinstance(getattr(Image.Image, "mode", None), property) else "mode", _mode_of(page))
        self._page, self._size, self._frame = page, (page.width, page.height), frame
        self._reduce, self._is_loaded = 0, False
        exif = metadata.exif and _EXIF_MARK + metadata.exif
        known = {"icc_profile": metadata.icc_profile, "exif": exif, "xmp": metadata.xmp, "dpi": metadata.dpi}
        self.info = {name: value for name, value in known.items() if value}
        self._exif = None

    def draft(self, mode: str | None, size: tuple[int, int] | None) -> tuple[str, tuple[int, int, float, float]] | None:
        """Chooses the smallest reduction that is still as large as a size. `thumbnail` calls this."""
        if size is None or self._is_loaded or self._reduce:
            return None
        width, height = self.size
        self._reduce = max(1, int(min(width / max(1, size[0]), height / max(1, size[1])))).bit_length() - 1
        scale = 1 << self._reduce
        self._size = (-(-width // scale), -(-height // scale))
        return self.mode, (0, 0, width / scale, height / scale)

    def load(self) -> Any:
        if not self._is_loaded:
            Image._decompression_bomb_check(self.size)
            with _as_os_errors():
                array = decode(self._pages[self._frame], reduce=self._reduce, partial=ImageFile.LOAD_TRUNCATED_IMAGES)
            self.im = _to_pillow(array, self._page, self.mode).im
            self._is_loaded, self.readonly = True, 0
            if self._exclusive_fp and self.fp is not None:
                self.fp.close()
            self.fp = None
        return Image.Image.load(self)

    def _find(self, frame: int) -> bool:
        try:
            with _as_os_errors():
                while len(self._pages) <= frame and (page := next(self._walk, None)) is not None:
                    self._pages.append(page)
        except OSError as error:
            self._failure = error
        if frame >= len(self._pages) and self._failure and not (self._pages and ImageFile.LOAD_TRUNCATED_IMAGES):
            raise self._failure
        return frame < len(self._pages)


@contextmanager
def _as_os_errors() -> Iterator[None]:
    """Pillow's users expect a bad file to raise `OSError`."""
    try:
        yield
    except WaveletError as error:
        raise OSError(str(error)) from error


def _mode_of(page: Info) -> str:
    is_unsigned = page.dtype in (np.uint8, np.uint16)
    if page.channels == 1 and not is_unsigned:
        return "F" if page.dtype.kind == "f" else "I"
    if page.channels == 1:
        return "I;16" if page.dtype == np.uint16 else "1" if page.max_value == 1 else "L"

    mode = {(2, True): "LA", (3, False): "RGB", (4, True): "RGBA"}.get((page.channels, page.has_alpha))
    if mode is None or not is_unsigned:
        raise OSError(f"Pillow has no mode for {page.channels} channels of {page.dtype}. Use waveletcodec.decode.")
    return mode


def _to_pillow(array: NDArray[Any], page: Info, mode: str) -> Image.Image:
    if mode == "I" and array.max() > np.iinfo(np.int32).max:
        raise OSError("Pillow's 32-bit samples are signed, and these are too large. Use waveletcodec.decode.")

    dtype = {"1": "?", "I;16": "<u2", "I": "i4", "F": "f4"}.get(mode)
    if dtype is None and (most := page.max_value or np.iinfo(array.dtype).max) != 255:
        if most > 255:
            warnings.warn(
                "Pillow holds colour in 8 bits, so depth is lost. waveletcodec.decode keeps it.", stacklevel=3
            )
        array = (array.astype(np.uint32) * 255 + most // 2) // most
    return Image.fromarray(array.astype(dtype or "u1", copy=False)).copy()


def _to_array(image: Image.Image) -> NDArray[Any]:
    if "transparency" in image.info and image.mode in ("P", "RGB", "L", "1"):
        return np.asarray(image.convert("LA" if image.mode in ("L", "1") else "RGBA"))
    if image.mode == "P" and image.palette is not None and image.palette.mode == "RGBA":
        return np.asarray(image.convert("RGBA"))
    if image.mode in _CONVERTED_MODES:
        return np.asarray(image.convert(_CONVERTED_MODES[image.mode]))
    if image.mode not in _PLAIN_MODES:
        raise OSError(f"cannot write mode {image.mode} as WVL: convert it to RGB first")
    return np.asarray(image)


def _metadata_of(image: Image.Image, given: dict[str, Any]) -> Metadata:
    known: dict[Any, Any] = {**image.info, **given}
    exif, xmp, dpi = known.get("exif") or b"", known.get("xmp") or b"", known.get("dpi")
    return Metadata(
        icc_profile=known.get("icc_profile") or b"",
        exif=(exif.tobytes() if isinstance(exif, Image.Exif) else exif).removeprefix(_EXIF_MARK),
        xmp=xmp.encode() if isinstance(xmp, str) else xmp,
        dpi=(float(dpi[0]), float(dpi[1])) if dpi and all(float(figure) > 0 for figure in dpi) else None,
    )


def _write(frames: Iterator[Image.Image], output: IO[bytes], given: dict[str, Any]) -> None:
    arrays, metadata = zip(*((_to_array(frame), _metadata_of(frame, given)) for frame in frames), strict=True)
    keywords = {name: value for name, value in given.items() if name in _KEYWORDS}
    output.write(encode(arrays, pages=True, metadata=metadata, **keywords))


def _save(image: Image.Image, output: IO[bytes], _: str | bytes) -> None:
    _write(iter([image]), output, image.encoderinfo)


def _save_all(image: Image.Image, output: IO[bytes], _: str | bytes) -> None:
    def frames() -> Iterator[Image.Image]:
        for source in (image, *image.encoderinfo.get("append_images", ())):
            current = source.tell()
            yield from ImageSequence.Iterator(source)
            source.seek(current)

    _write(frames(), output, image.encoderinfo)


Image.register_open("WVL", WaveletImageFile, lambda start: start.startswith(_SIGNATURE))
Image.register_save("WVL", _save)
Image.register_save_all("WVL", _save_all)
Image.register_extension("WVL", ".wvl")
Image.register_mime("WVL", "image/x-wvl")
