import numpy as np
import pytest

import waveletcodec as wvl

GREY = np.zeros((8, 8), np.uint8)


@pytest.mark.parametrize(
    ("image", "keywords", "error", "cause"),
    [
        (GREY.astype(float), {}, TypeError, "float64.*astype..float32"),
        ([[1, 2]], {}, TypeError, "int64.*astype..int32"),
        (GREY.astype(complex), {}, TypeError, "complex"),
        (np.ma.masked_equal(GREY, 0), {}, TypeError, "no_data"),
        (GREY[0], {}, ValueError, r"\(8,\)"),
        (GREY[:0], {}, ValueError, r"\(0, 8\)"),
        (np.zeros((3, 80, 80), np.uint8), {}, ValueError, "pages=True"),
        (GREY + 99, {"max_value": 15}, ValueError, "15"),
        (GREY, {"max_value": 0}, ValueError, "max_value"),
        (GREY, {"bpp": 1, "lossless": True}, ValueError, "bpp and lossless"),
        (GREY, {"quality": 101}, ValueError, "quality.*101"),
        (GREY, {"quality": float("nan")}, ValueError, "quality"),
        (GREY, {"quality": "high"}, TypeError, "quality.*high"),
        (GREY, {"effort": "most"}, ValueError, "fast, balanced, best"),
        (GREY, {"threads": 1 << 32}, ValueError, "threads"),
        (GREY, {"layers": 2}, ValueError, "JPEG 2000"),
        (GREY.astype("f4"), {"format": "jp2"}, ValueError, "JPEG 2000"),
        ([], {"pages": True}, ValueError, "page count"),
        ([GREY, GREY], {"pages": True, "format": "jp2"}, ValueError, "2 pages"),
        (GREY, {"size": 3}, wvl.TargetTooSmallError, "smallest"),
        (GREY, {"limits": wvl.Limits(max_pixels=63)}, wvl.LimitExceededError, "63"),
        (GREY, {"limits": wvl.Limits(max_pixels=0)}, ValueError, "at least 1"),
    ],
)
def test_encoding_names_the_cause(image, keywords, error, cause):
    with pytest.raises(error, match=cause):
        wvl.encode(image, **keywords)


@pytest.mark.parametrize(
    ("keywords", "error", "cause"),
    [
        ({"region": (0, 0, 0, 0)}, ValueError, "not empty"),
        ({"region": (100, 0, 50, 5)}, ValueError, "131x97"),
        ({"reduce": 1.5}, TypeError, "reduce"),
        ({"reduce": -1}, ValueError, "-1"),
        ({"page": 1}, ValueError, "page"),
        ({"out": GREY}, ValueError, r"\(97, 131, 3\)"),
        ({"limits": wvl.Limits(max_side=100)}, wvl.LimitExceededError, "131"),
        ({"limits": wvl.Limits(max_channels=2)}, wvl.LimitExceededError, "limit of 2"),
        ({"limits": wvl.Limits(max_memory=30_000)}, wvl.LimitExceededError, "memory"),
        ({"limits": wvl.Limits(max_memory=40_000)}, wvl.LimitExceededError, "memory"),
    ],
)
@pytest.mark.parametrize("format", ["wvl", "jph"])
def test_decoding_names_the_cause(photo, format, keywords, error, cause):
    with pytest.raises(error, match=cause):
        wvl.decode(wvl.encode(photo, format=format, effort="fast"), **keywords)


def test_bad_files(photo):
    file = wvl.encode(photo)
    damaged = file[:-9] + bytes([file[-9] ^ 1]) + file[-8:]
    for data, error in (b"", wvl.TruncatedFileError), (b"GIF89a" * 9, wvl.UnsupportedFileError), (7, TypeError):
        with pytest.raises(error):
            wvl.decode(data, partial=True)

    for data, error in (file[:-99], wvl.TruncatedFileError), (damaged, wvl.DamagedFileError):
        with pytest.raises(error):
            wvl.decode(data)
        with pytest.warns(wvl.PartialImageWarning):
            assert np.abs(wvl.decode(data, partial=True).astype(int) - photo).mean() < 12


def test_lost_and_surplus_pages():
    file = wvl.encode([GREY] * 3, pages=True)
    cut = file[: -len(wvl.encode(GREY))]
    with pytest.raises(wvl.TruncatedFileError, match="Page 2"):
        wvl.count_pages(cut)
    with pytest.warns(wvl.PartialImageWarning):
        assert len(list(wvl.decode_pages(cut, partial=True))) == 2
    with pytest.raises(wvl.LimitExceededError):
        wvl.count_pages(file, limits=wvl.Limits(max_pages=2))
    assert wvl.count_pages(file, limits=wvl.Limits(max_pages=3)) == 3
