"""What a file or a target can get wrong. Misuse raises `ValueError` or `TypeError` instead."""


class WaveletError(Exception):
    """The base of this package's errors."""


class UnsupportedFileError(WaveletError):
    """The bytes are neither .wvl nor JPEG 2000, or need something that this version does not know."""


class DamagedFileError(WaveletError):
    """A checksum fails, or the file contradicts itself."""


class TruncatedFileError(WaveletError):
    """The file ends early."""


class LimitExceededError(WaveletError):
    """An image or file is over one of the `Limits`."""


class TargetTooSmallError(WaveletError):
    """No file of this image is as small as the target."""


class PartialImageWarning(UserWarning):
    """With `partial=True`, a picture was made from a file that is cut or damaged."""
