import hashlib
import mmap

import numpy as np
import pytest

import waveletcodec as wvl

EXACT = {"lossless": True, "effort": "fast"}
LAYOUTS = {
    "padded rows": lambda array: array,
    "Fortran order": np.asfortranarray,
    "upside down": lambda array: array[::-1],
    "mirrored BGR": lambda array: array[:, ::-1, ::-1],
    "every other pixel": lambda array: array[::2, ::2],
    "transposed": lambda array: array.transpose(1, 0, 2),
    "planar": lambda array: np.moveaxis(np.moveaxis(array, 2, 0).copy(), 0, 2),
    "one channel": lambda array: array[:, :, 1],
    "one row": lambda array: array[::-1][:1],
    "one column": lambda array: array[:, :1],
    "big-endian": lambda array: array.astype(">u2"),
    "unaligned": lambda array: np.frombuffer(bytearray(array.nbytes + 1), array.dtype, offset=1).reshape(array.shape),
}


def psnr(first, second):
    return 10 * np.log10(255**2 / np.mean((first.astype(float) - second) ** 2))


@pytest.mark.parametrize("dtype", ["u1", "i1", "u2", "i2", "u4", "i4", "f2", "f4"])
@pytest.mark.parametrize("channels", [(), (2,), (3,), (7,)])
def test_every_bit_of_every_sample_type_comes_back(dtype, channels):
    shape = (19, 23, *channels)
    noise = np.random.default_rng(1).bytes(np.prod(shape) * np.dtype(dtype).itemsize)
    array = np.frombuffer(noise, dtype).reshape(shape)
    file = wvl.encode(array, lossless=True)
    decoded, info = wvl.decode(file), wvl.identify(file)
    assert (decoded.dtype, decoded.shape, decoded.tobytes()) == (array.dtype, shape, noise)
    assert (info.dtype, info.shape, info.max_error, info.has_alpha) == (array.dtype, shape, 0, channels == (2,))


@pytest.mark.parametrize("layout", LAYOUTS)
def test_any_layout_is_read_and_filled(photo, layout):
    array = LAYOUTS[layout]((photo.astype(np.uint16) * 200)[:, 5:])
    array[...] = np.random.default_rng(2).integers(0, 60000, array.shape)
    expected = np.array(array, np.uint16, order="C")
    file = wvl.encode(array, **EXACT)
    assert file == wvl.encode(expected, **EXACT)

    array[...] = 0
    assert wvl.decode(file, out=array) is array
    assert np.array_equal(array, expected)


def test_broadcast_and_boolean_arrays(photo):
    for array in np.broadcast_to(photo[0], photo.shape), photo[:, :, 0] > 100:
        assert np.array_equal(wvl.decode(wvl.encode(array, **EXACT)), array)


def test_targets_are_met(photo):
    assert 1900 <= len(wvl.encode(photo, size=2000)) <= 2000
    assert 0.95 <= len(wvl.encode(photo, bpp=1)) * 8 / photo[:, :, 0].size <= 1
    assert 38 <= psnr(photo, wvl.decode(wvl.encode(photo, psnr=38))) < 38.5
    assert np.abs(wvl.decode(wvl.encode(photo, max_error=3)).astype(int) - photo).max() == 3
    assert len(wvl.encode(photo, score=50)) < len(wvl.encode(photo, score=85))
    assert len(wvl.encode(photo, quality=0)) < len(wvl.encode(photo)) == len(wvl.encode(photo, quality=75))
    assert len({wvl.encode(photo, effort=effort) for effort in ("fast", "balanced", "best")}) == 3
    assert wvl.encode(photo, tune="visual") != wvl.encode(photo, tune="psnr") == wvl.encode(photo, threads=1)


def test_missing_samples_stay_in_place(photo):
    heights = photo[:, :, 0].astype(np.float32) / 7
    heights[10:20, 30:50], heights[5, 5] = -9999, np.nan
    file = wvl.encode(heights, max_error=0.25, no_data=-9999)
    decoded = wvl.decode(file)
    assert (wvl.identify(file).no_data, wvl.identify(file).max_error) == (-9999, 0.25)
    assert np.array_equal(decoded == -9999, heights == -9999)
    np.testing.assert_allclose(decoded, heights, rtol=0, atol=0.25)


@pytest.mark.parametrize(
    ("dtype", "least", "most"), [("u2", 0, 4095), ("i2", -2048, 2047), ("u1", 0, 15), ("i1", -1, 0)]
)
@pytest.mark.parametrize("format", ["wvl", "jp2"])
def test_a_declared_range_is_kept_and_not_scaled(dtype, least, most, format):
    array = np.random.default_rng(3).integers(least, most + 1, (20, 30)).astype(dtype)
    file = wvl.encode(array, max_value=most, format=format, **EXACT)
    assert wvl.identify(file).max_value == most
    assert np.array_equal(wvl.decode(file), array)


@pytest.mark.parametrize(("channels", "alpha"), [(4, False), (5, True)])
def test_alpha_can_be_declared(photo, channels, alpha):
    array = np.dstack([photo, photo])[:, :, :channels]
    file = wvl.encode(array, alpha=alpha, **EXACT)
    assert wvl.identify(file).has_alpha == alpha
    assert np.array_equal(wvl.decode(file), array)


@pytest.mark.parametrize("format", ["wvl", "jp2", "j2k", "jph", "jhc"])
def test_regions_and_reductions(photo, format):
    file = wvl.encode(photo, format=format, **EXACT)
    assert (wvl.identify(file).format, wvl.count_pages(file)) == (format, 1)
    assert np.array_equal(wvl.decode(file, region=(100, 7, 20, 30)), photo[7:37, 100:120])
    assert np.array_equal(wvl.decode(file, region=(100, -7, 256, 30), clip=True), photo[:23, 100:])
    assert wvl.decode(file, reduce=2).shape == (25, 33, 3)


def test_more_layers_give_a_better_picture(photo):
    file = wvl.encode(photo, format="jp2", layers=3, bpp=2)
    assert psnr(photo, wvl.decode(file, layers=1)) + 1 < psnr(photo, wvl.decode(file))


@pytest.mark.parametrize("format", ["wvl", "jp2"])
def test_metadata_travels(photo, format):
    metadata = wvl.Metadata(exif=b"II*\0\x08\0\0\0\0\0\0\0\0\0", xmp="<größe/>".encode(), dpi=(300, 150))
    read = wvl.read_metadata(wvl.encode(photo, format=format, metadata=metadata))
    assert (read.icc_profile, read.exif, read.xmp) == (b"", metadata.exif, metadata.xmp)
    assert read.dpi == pytest.approx(metadata.dpi, rel=1e-4)


def test_pages_keep_their_own_size_and_metadata(photo):
    pages = [photo, photo[:9, :, 0].astype(np.float32), photo[::3]]
    file = wvl.encode(pages, pages=True, metadata=[wvl.Metadata(icc_profile=bytes([n])) for n in range(3)], **EXACT)
    assert (wvl.count_pages(file), wvl.read_metadata(file, page=2).icc_profile) == (3, b"\2")
    assert all(np.array_equal(*pair) for pair in zip(wvl.decode_pages(file), pages, strict=True))
    assert np.array_equal(wvl.decode(file, page=1), pages[1])
    assert 2800 < len(wvl.encode(np.moveaxis(photo, 2, 0), pages=True, size=3000)) <= 3000


def test_a_file_is_any_buffer_or_a_path(photo, tmp_path):
    file, path = wvl.encode(photo, **EXACT), tmp_path / "größe.wvl"
    path.write_bytes(file)
    with path.open("rb") as stream, mmap.mmap(stream.fileno(), 0, access=mmap.ACCESS_READ) as mapped:
        for source in path, str(path), bytearray(file), memoryview(file[::-1])[::-1], np.frombuffer(file, "u1"), mapped:
            assert np.array_equal(wvl.decode(source), photo)


def test_golden_files_give_their_recorded_samples(root):
    golden = root / "testimages" / "golden"
    for line in (golden / "samples.txt").read_text().splitlines():
        digest, name, reduce, _ = line.split()
        assert hashlib.sha256(wvl.decode(golden / name, reduce=int(reduce)).tobytes()).hexdigest() == digest, line
