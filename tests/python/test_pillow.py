import io

import numpy as np
import pytest
from PIL import Image, ImageFile, ImageOps, ImageSequence

import waveletcodec as wvl
import waveletcodec.pillow


def saved(image, **keywords):
    output = io.BytesIO()
    image.save(output, "WVL", **{"lossless": True, "effort": "fast", **keywords})
    return output.getvalue()


def opened(file):
    return Image.open(io.BytesIO(file))


@pytest.mark.parametrize("mode", ["1", "L", "LA", "RGB", "RGBA", "I", "F", "I;16"])
def test_modes_come_back_exactly(photo, mode, tmp_path):
    image = (
        Image.fromarray(photo[:, :, 0].astype("<u2") * 250) if mode == "I;16" else Image.fromarray(photo).convert(mode)
    )
    image.save(tmp_path / "image.wvl", lossless=True)
    with Image.open(tmp_path / "image.wvl") as again:
        assert (again.format, again.mode, again.size, again.tobytes()) == ("WVL", mode, image.size, image.tobytes())
        again.putpixel((0, 0), again.getpixel((1, 1)))


def test_a_palette_becomes_colours_with_its_transparency(photo):
    image = Image.fromarray(photo).quantize(16)
    assert opened(saved(image)).tobytes() == image.convert("RGB").tobytes()
    image.info["transparency"] = 3
    assert opened(saved(image)).tobytes() == image.convert("RGBA").tobytes()
    with pytest.raises(TypeError, match="palette"):
        wvl.encode(image)


def test_metadata_is_kept_unless_it_is_replaced(photo):
    exif = Image.Exif()
    exif[0x0112] = 6
    first = opened(saved(Image.fromarray(photo), exif=exif, icc_profile=b"profile", dpi=(300, 300), xmp="<x/>"))
    second = opened(saved(first, icc_profile=None))
    assert first.info["icc_profile"] == b"profile"
    assert second.info == {"exif": exif.tobytes(), "xmp": b"<x/>", "dpi": (300, 300)}
    assert ImageOps.exif_transpose(second).size == photo.shape[:2]


def test_pages_are_frames(photo):
    frames = [Image.fromarray(photo), Image.fromarray(photo[:20, :, 0]), Image.new("RGBA", (3, 5), "red")]
    image = opened(saved(frames[0], save_all=True, append_images=frames[1:]))
    copy = opened(saved(image, save_all=True))
    assert (copy.n_frames, copy.is_animated, image.tell(), opened(saved(image)).is_animated) == (3, True, 0, False)
    assert [frame.tobytes() for frame in ImageSequence.Iterator(copy)] == [frame.tobytes() for frame in frames]


def test_a_thumbnail_decodes_few_levels(landscape):
    file = wvl.encode(landscape, effort="fast")
    draft, thumbnail = opened(file), opened(file)
    draft.draft(None, (100, 50))
    thumbnail.thumbnail((96, 96))
    assert np.array_equal(draft, wvl.decode(file, reduce=2))
    assert np.abs(np.asarray(thumbnail, int) - np.asarray(Image.fromarray(landscape).reduce(8))).mean() < 4


def test_what_pillow_cannot_hold_is_said(photo):
    with pytest.warns(UserWarning, match="depth"):
        assert np.array_equal(opened(wvl.encode(photo.astype("u2") * 257, lossless=True)), photo)
    assert opened(wvl.encode(np.full((2, 2), 15, "u1"), max_value=15, lossless=True)).getpixel((0, 0)) == 255
    with pytest.raises(OSError, match="3 channels of float32"):
        opened(wvl.encode(photo.astype("f4")))
    with pytest.raises(OSError, match="CMYK"):
        saved(Image.new("CMYK", (2, 2)))


def test_a_cut_file_loads_only_on_request(photo, monkeypatch):
    cut = wvl.encode(photo)[:-99]
    with pytest.raises(OSError, match="cut short"):
        opened(cut).load()
    monkeypatch.setattr(ImageFile, "LOAD_TRUNCATED_IMAGES", True)
    with pytest.warns(waveletcodec.PartialImageWarning):
        assert np.asarray(opened(cut)).shape == photo.shape
