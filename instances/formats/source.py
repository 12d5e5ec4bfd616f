"""A file or standard input, read once and within the limit on size."""

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any

from instances.errors import InputError
from instances.limits import MAX_FILE_BYTES

Path = str | os.PathLike[str]
_HEAD_BYTES = 4096
TOO_LARGE = f"is past the limit of {MAX_FILE_BYTES >> 20} MiB"


def label_of(path: Path) -> str:
    return "standard input" if path == "-" else os.fsdecode(path)


class Source(io.RawIOBase):
    """A stream whose first bytes can be looked at beforehand, even when it is a pipe."""

    def __init__(self, stream: IO[bytes], path: str | None) -> None:
        self.label = label_of(path or "-")
        self.stem, suffix = os.path.splitext(os.path.basename(path or "instance"))
        # A file's name need not be valid Unicode, but an instance's must.
        self.stem = self.stem.encode(errors="replace").decode()
        self.suffix = suffix.lower()
        self.size = os.fstat(stream.fileno()).st_size if path else 0
        self.is_pipe = not self.size
        self._read = getattr(stream, "read1", stream.read)
        self.head: bytes = stream.read(4) + self._read(_HEAD_BYTES)
        self._unread = self.head

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        chunk = self._unread[: len(buffer)] or self._read(len(buffer))
        self._unread = self._unread[len(chunk) :]
        buffer[: len(chunk)] = chunk
        return len(chunk)

    def check_size(self, size: int = 0) -> None:
        if max(size, self.size) > MAX_FILE_BYTES:
            raise InputError(f"{self.label}: the file's size {TOO_LARGE}")

    def whole(self) -> bytes:
        self.check_size()
        content = bytearray()
        while chunk := self.read(1 << 20):
            content += chunk
            self.check_size(len(content))
        return bytes(content)


@contextmanager
def opened(path: Path) -> Iterator[Source]:
    """`-` is standard input."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"expected the path of a file, not a {type(path).__name__}")
    name = os.fsdecode(path)
    if not name or "\0" in name:
        raise InputError(f"{name!r}: not a possible name for a file")
    try:
        if name == "-":
            yield Source(sys.stdin.buffer, None)
        else:
            with open(name, "rb") as stream:
                yield Source(stream, name)
    except OSError as error:
        raise InputError(f"{name}: {(error.strerror or str(error)).lower()}") from None
