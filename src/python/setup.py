"""Builds the C library with the .NET SDK and puts it in the wheel, which then needs no .NET."""

import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
NATIVE = ROOT / "src" / "WaveletCodec.Native"


class BuildWithLibrary(build_py):
    def run(self) -> None:
        dotnet = shutil.which("dotnet")
        if dotnet is None:
            raise SystemExit("Building waveletcodec needs the .NET 10 SDK, but dotnet is not on the PATH.")

        super().run()
        package = (HERE if getattr(self, "editable_mode", False) else Path(self.build_lib)) / "waveletcodec"
        with tempfile.TemporaryDirectory() as output:
            if subprocess.call([dotnet, "publish", str(NATIVE), "-c", "Release", "-o", output]) != 0:
                raise SystemExit("The C library did not build. It needs the .NET 10 SDK, and gcc or clang.")

            for library in Path(output).glob("libwavelet.*"):
                if library.suffix in (".so", ".dylib", ".dll"):
                    shutil.copy(library, package)

        shutil.copy(ROOT / "LICENSE", package / "libwavelet.LICENSE")


if not NATIVE.is_dir():
    raise SystemExit("waveletcodec builds only inside a whole clone of WaveletCodec, with pip 21.3 or later.")

setup(
    version=ElementTree.parse(ROOT / "Directory.Build.props").findtext(".//Version"),
    cmdclass={"build_py": BuildWithLibrary},
    # The library is loaded through ctypes, so the wheel belongs to a platform but to no version of Python.
    options={"bdist_wheel": {"plat_name": sysconfig.get_platform()}},
)
