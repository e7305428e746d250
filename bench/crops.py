"""usage: crops.py WAVELET OUT.png [IMAGE:X,Y,QUALITY ...]

Draws crops of pictures beside those of AVIF and of .wvl files of the same size. QUALITY is AVIF's.
The default picture makes the README's strip. It needs imagecodecs and Pillow.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

import imagecodecs
import numpy as np
from PIL import Image, ImageDraw, ImageFont

TEST_IMAGES = Path(__file__).resolve().parent.parent / "testimages"
DEFAULT_CROPS = [f"{TEST_IMAGES / 'landscape.png'}:440,100,45"]
WIDTH, HEIGHT, ZOOM, CAPTION, GAP = 140, 100, 2, 24, 6


def at_equal_size(wavelet: str, path: str, quality: int) -> dict[str, Image.Image]:
    original = Image.open(path).convert("RGB")
    avif = imagecodecs.avif_encode(np.asarray(original), level=quality, speed=6, pixelformat="yuv444")
    with tempfile.TemporaryDirectory() as folder:
        source, coded, decoded = (Path(folder, name) for name in ("source.ppm", "coded.wvl", "decoded.ppm"))
        original.save(source)
        subprocess.run(
            [wavelet, "encode", source, coded, f"--bytes={len(avif)}", "--tune=visual", "--quiet"], check=True
        )
        subprocess.run([wavelet, "decode", coded, decoded, "--quiet"], check=True)
        return {
            "Original": original,
            f"AVIF, {len(avif):,} bytes": Image.fromarray(imagecodecs.avif_decode(avif)),
            f"WaveletCodec, {coded.stat().st_size:,} bytes": Image.open(decoded).copy(),
        }


def main(wavelet: str, output: str, *crops: str) -> None:
    crops = crops or tuple(DEFAULT_CROPS)
    across, down = WIDTH * ZOOM + GAP, HEIGHT * ZOOM + CAPTION
    sheet = Image.new("RGB", (3 * across - GAP, len(crops) * down), "white")
    for row, crop in enumerate(crops):
        path, numbers = crop.rsplit(":", 1)
        x, y, quality = map(int, numbers.split(","))
        for column, (caption, picture) in enumerate(at_equal_size(wavelet, path, quality).items()):
            part = picture.crop((x, y, x + WIDTH, y + HEIGHT))
            left, top = column * across, row * down
            sheet.paste(part.resize((WIDTH * ZOOM, HEIGHT * ZOOM), Image.Resampling.NEAREST), (left, top + CAPTION))
            ImageDraw.Draw(sheet).text((left + 2, top + 4), caption, "black", ImageFont.load_default(14))
    sheet.save(output, optimize=True)


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) > 2 else sys.exit(__doc__)
