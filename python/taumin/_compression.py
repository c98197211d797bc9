"""gzip, bzip2, xz and zstd: told by content on the way in, and by extension on the way out."""

import os
import re
import shutil
import sys
from contextlib import suppress
from importlib import import_module
from io import BufferedIOBase
from types import ModuleType
from typing import NamedTuple, Self

from ._errors import MalformedError, UnsupportedError

SIGNATURE_BYTES = 6


class Codec(NamedTuple):
    name: str
    signature: bytes
    """A regular expression."""
    extensions: tuple[bytes, ...]
    module_name: str

    def module(self) -> ModuleType:
        """A Python can be built without any of them, so none is imported before it is needed."""
        try:
            return import_module(self.module_name)
        except ImportError as cause:
            raise UnsupportedError(f"{self.name} needs the module {self.module_name}") from cause


_ZSTD = "compression.zstd" if sys.version_info >= (3, 14) else "backports.zstd"
_CODECS = (
    Codec("gzip", rb"\x1f\x8b", (b".gz",), "gzip"),
    Codec("bzip2", rb"BZh", (b".bz2",), "bz2"),
    Codec("xz", rb"\xfd7zXZ\0", (b".xz",), "lzma"),
    # The second is a skippable frame, with which pzstd starts.
    Codec("zstd", rb"\x28\xb5\x2f\xfd|[\x50-\x5f]\x2a\x4d\x18", (b".zst", b".zstd"), _ZSTD),
)


def _of_content(start: bytes) -> Codec | None:
    return next((codec for codec in _CODECS if re.match(codec.signature, start)), None)


def is_compressed(start: bytes) -> bool:
    return _of_content(start) is not None


def of_extension(path: bytes) -> Codec | None:
    return next((codec for codec in _CODECS if path.lower().endswith(codec.extensions)), None)


class Unpacker:
    """The plain contents of a compressed file, from its start."""

    def __init__(self, file: BufferedIOBase, name: bytes | None) -> None:
        file.seek(0)
        codec = _of_content(file.read(SIGNATURE_BYTES))
        assert codec is not None
        file.seek(0)
        self._subject = (f"{os.fsdecode(name)}: " if name else "") + f"the {codec.name} data"
        self._plain: BufferedIOBase = codec.module().open(file)

    def read(self, size: int) -> bytes:
        try:
            return self._plain.read(size)
        except EOFError:
            raise MalformedError(f"{self._subject} is cut off") from None
        except Exception as cause:
            # Each module has errors of its own, and some are an OSError without a number.
            if isinstance(cause, MemoryError) or getattr(cause, "errno", None):
                raise
            raise MalformedError(f"{self._subject} cannot be unpacked: {cause}") from cause

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._plain.close()


def write_packed(path: bytes, codec: Codec, data: memoryview) -> None:
    """As in the library, a file is replaced only once all has been written."""
    packed: bytes = codec.module().compress(data)
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as stream:
            stream.write(packed)
        return
    path = os.path.realpath(path)
    temporary = os.path.join(os.path.dirname(path), f".taumin-{os.urandom(8).hex()}.tmp".encode())
    try:
        with open(temporary, "xb") as file:
            if os.path.exists(path):
                # Renaming would get round the file's own write protection.
                open(path, "ab").close()
                shutil.copymode(path, temporary)
            file.write(packed)
            file.flush()
            os.fsync(file.fileno())
        os.replace(temporary, path)
    finally:
        with suppress(FileNotFoundError):
            os.remove(temporary)
