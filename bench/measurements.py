"""Compares `wavelet` with TIFF, LERC and ZFP on floats from Debian's packages.

docs/results.md has the method, and the commands that fetch the data.
"""

import argparse
import gzip
import resource
import subprocess
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path
from typing import Any

import imagecodecs
import numpy as np
import tifffile
from numpy.typing import NDArray
from scipy.io import netcdf_file

Samples = NDArray[Any]
EFFORTS = ("fast", "balanced", "best")
SHARES_OF_RANGE = (1e-2, 1e-3, 1e-4)


def read_light(path: Path, height: int, width: int, kind: str) -> Samples:
    """Reads an OpenEXR picture as one uncompressed tile. Its blue, green and red rows end the file."""
    with tempfile.TemporaryDirectory() as folder:
        plain = Path(folder) / "plain.exr"
        tile = ["-t", str(width), str(height)]
        subprocess.run(["exrmaketiled", "-z", "none", *tile, path, plain], check=True)
        data = plain.read_bytes()
    rows = np.frombuffer(data[-height * width * 3 * np.dtype(kind).itemsize :], kind)
    return rows.reshape(height, 3, width)[:, ::-1].transpose(0, 2, 1)


def read_relief(path: Path) -> Samples:
    """Reads the heights of an ETOPO grid."""
    with netcdf_file(path, mmap=False) as file:
        return np.array(file.variables["ROSE"].data)


def data_sets(root: Path) -> Iterator[tuple[str, Samples]]:
    """Gives each picture, in this machine's byte order."""
    share = root / "usr/share"
    lights = share / "blender/datafiles/studiolights"
    geoid = np.frombuffer((share / "proj/egm96_15.gtx").read_bytes(), ">f4", offset=40)
    scan = gzip.decompress((share / "mricron/templates/inia19-t1-brain.nii.gz").read_bytes())
    slices = np.frombuffer(scan, "<f4", offset=352).reshape(128, 206, 168)[32:96]
    pictures = {
        "EGM96 geoid": geoid.reshape(721, 1440),
        "ETOPO20 relief": read_relief(share / "ferret-vis/data/etopo20.cdf"),
        "ETOPO5 relief": read_relief(share / "ferret-vis/data/etopo5.cdf")[1024:2048, :2048],
        "INIA19 MRI": slices.reshape(8, 8, 206, 168).transpose(0, 2, 1, 3).reshape(1648, 1344),
        "Forest light": read_light(lights / "world/forest.exr", 512, 1024, "<f4"),
        "Car paint": read_light(lights / "matcap/metal_carpaint.exr", 512, 512, "<f2"),
    }
    for name, samples in pictures.items():
        yield name, np.ascontiguousarray(samples, samples.dtype.newbyteorder("="))


def bulk_range(samples: Samples) -> float:
    """The range without a thousandth at each end, so that a sun does not set the bound."""
    low, high = np.quantile(samples.astype(np.float64), [0.001, 0.999])
    return float(high - low)


def tiff_size(samples: Samples) -> int:
    """TIFF in one strip, with Deflate at level 9 and the floating-point predictor."""
    file = BytesIO()
    tifffile.imwrite(
        file,
        samples,
        compression="zlib",
        compressionargs={"level": 9},
        predictor=3,
        rowsperstrip=len(samples),
    )
    return file.tell()


def bounded_peer_size(samples: Samples, bound: float) -> int:
    """The best of LERC, LERC with Deflate and ZFP, on the whole array or on each channel."""
    codecs: list[Callable[[Samples], Any]] = [
        lambda part: imagecodecs.lerc_encode(part, level=bound),
        lambda part: imagecodecs.lerc_encode(part, level=bound, compression="deflate"),
        lambda part: imagecodecs.zfp_encode(part, mode="fixed_accuracy", level=bound),
    ]
    whole = samples.astype(np.float32)
    ways = [[whole]]
    if whole.ndim > 2:
        ways.append([np.ascontiguousarray(plane) for plane in np.moveaxis(whole, 2, 0)])
    return min(sum(len(codec(part)) for part in parts) for codec in codecs for parts in ways)


@dataclass
class Trip:
    """A file's size, and the processor time of encoding and of decoding it."""

    size: int
    seconds: Samples


def timed(*command: str | Path, repeats: int) -> float:
    """The least processor time that a command takes on one thread."""
    times = []
    for _ in range(repeats):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run([*command, "--threads", "1"], check=True, capture_output=True)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return min(times)


def round_trip(options: argparse.Namespace, samples: Samples, effort: str, bound: float) -> Trip:
    """Takes samples through a file, and checks that they keep the bound."""
    with tempfile.TemporaryDirectory() as folder:
        source, coded, result = (Path(folder) / name for name in ("in.npy", "x.wvl", "out.npy"))
        np.save(source, samples)
        target = ["--max-error", repr(bound), "--effort", effort]
        encode = timed(options.wavelet, "encode", source, coded, *target, repeats=options.repeats)
        decode = timed(options.wavelet, "decode", coded, result, repeats=options.repeats)
        decoded = np.load(result)
        is_exact = decoded.tobytes() == samples.tobytes()
        if not is_exact and (bound == 0 or np.abs(decoded - samples.astype(float)).max() > bound):
            message = f"A sample is off by more than {bound}."
            raise SystemExit(message)
        return Trip(coded.stat().st_size, np.array([encode, decode]))


def as_16_bits(samples: Samples) -> Samples:
    """The same picture, with the bulk of its samples spread over 16-bit integers."""
    values = samples.astype(np.float64)
    places = (values - np.quantile(values, 0.001)) / bulk_range(samples)
    return np.asarray(np.rint(np.clip(places, 0, 1) * 65535), np.uint16)


def main() -> None:
    """Prints a row for each picture and effort."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wavelet", type=Path, help="the built command")
    parser.add_argument("root", type=Path, help="where the packages were unpacked")
    parser.add_argument("--efforts", nargs="+", choices=EFFORTS, default=EFFORTS)
    parser.add_argument("--repeats", type=int, default=3, help="runs to take the best time of")
    options = parser.parse_args()
    print("Size over the peer's: lossless, and within shares of the range:", *SHARES_OF_RANGE)
    print("Then speed over that of 16-bit lossless, encoding/decoding, for the same four.")
    for name, samples in data_sets(options.root):
        bounds = [share * bulk_range(samples) for share in SHARES_OF_RANGE]
        peers = [tiff_size(samples), *(bounded_peer_size(samples, bound) for bound in bounds)]
        for effort in options.efforts:
            plain = round_trip(options, as_16_bits(samples), effort, 0)
            trips = [round_trip(options, samples, effort, bound) for bound in [0, *bounds]]
            sizes = [f"{trip.size / peer:.2f}" for trip, peer in zip(trips, peers, strict=True)]
            speeds = ["{:.2f}/{:.2f}".format(*(plain.seconds / trip.seconds)) for trip in trips]
            print(f"{name:15} {effort:9}", *sizes, " ", *speeds, flush=True)


if __name__ == "__main__":
    main()
