"""Writes a file whole or not at all."""

import contextlib
import errno
import os
import shutil
import stat
from collections.abc import Iterator
from pathlib import Path

from instances.errors import InputError

FilePath = str | os.PathLike[str]


def write_whole(path: FilePath, content: bytes) -> None:
    """Readers see the old file or the new one. A link stays a link, and a device a device."""
    with _explained(path):
        if is_stream(path):
            with contextlib.suppress(BrokenPipeError), open(path, "ab") as stream:
                stream.write(content)
            return
        with _draft_of(path) as (draft, target):
            draft.write_bytes(content)
            if target.exists():
                shutil.copymode(target, draft)
            draft.replace(target)


def check_writable(path: FilePath) -> None:
    """Raises the `InputError` that `write_whole` would, and leaves nothing behind."""
    with _explained(path):
        if is_stream(path):
            _check_access(path)
        else:
            with _draft_of(path):
                pass


def is_stream(path: FilePath) -> bool:
    """Whether `path` is a device, a pipe, or a file that this process is already printing to."""
    try:
        found = os.stat(path)
    except OSError:
        return False
    if not stat.S_ISREG(found.st_mode):
        return not stat.S_ISDIR(found.st_mode)
    return is_open_as(path, 1) or is_open_as(path, 2)


def is_same_file(path: FilePath, other: FilePath) -> bool:
    return os.path.isfile(path) and os.path.isfile(other) and os.path.samefile(path, other)


def is_open_as(path: FilePath, descriptor: int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(descriptor))
    except OSError:
        return False


@contextlib.contextmanager
def _draft_of(path: FilePath) -> Iterator[tuple[Path, Path]]:
    """A new empty file beside the one that `path` leads to, and that one."""
    target = Path(os.path.realpath(path))
    with contextlib.suppress(FileNotFoundError):
        if stat.S_ISDIR(target.stat().st_mode):
            raise OSError(errno.EISDIR, "it is a folder")
        _check_access(target)
    if not target.parent.is_dir():
        raise OSError(errno.ENOENT, "its folder does not exist")
    draft = target.with_name(f".bnp-{os.urandom(6).hex()}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft, target
    finally:
        draft.unlink(missing_ok=True)


def _check_access(path: FilePath) -> None:
    if not os.access(path, os.W_OK):
        raise OSError(errno.EACCES, "it is read-only")


@contextlib.contextmanager
def _explained(path: FilePath) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error
