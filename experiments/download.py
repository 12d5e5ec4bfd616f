"""The one public file that the experiments fetch for themselves."""

import hashlib
import os
from dataclasses import dataclass
from pathlib import Path

from instances.errors import InputError


@dataclass(frozen=True)
class PublicFile:
    """`digest` is that of `words_digest`, so that line endings and spacing do not matter."""

    url: str
    digest: str

    @property
    def name(self) -> str:
        return self.url.rpartition("/")[2]


THPACK9 = PublicFile(
    "https://people.brunel.ac.uk/~mastjjb/jeb/orlib/files/thpack9.txt",
    "af645c6fc4f8a2a6037a84c6761d1b481a8e8ff6e3a86928f24851e68c7f28d8",
)


def words_digest(content: bytes) -> str:
    return hashlib.sha256(b" ".join(content.rstrip(b"\x1a").split())).hexdigest()


def fetch(file: PublicFile) -> Path:
    """The file in the cache, downloaded if it is not there yet."""
    try:
        import pooch
    except ImportError:
        raise InputError(
            f"downloading {file.name} needs pooch: install the extra `experiments`, or get "
            f"{file.url} and name its folder with --data"
        ) from None
    cache = Path(os.environ.get("BNP_CACHE") or pooch.os_cache("bnp"))
    advice = f"Get {file.url} and put it in {cache}, or name its folder with --data."
    pooch.get_logger().setLevel("WARNING")
    try:
        path = Path(pooch.retrieve(file.url, known_hash=None, fname=file.name, path=cache))
    except OSError as error:
        raise InputError(
            f"cannot download {file.name} ({type(error).__name__}). {advice}"
        ) from None
    if words_digest(path.read_bytes()) != file.digest:
        aside = path.replace(path.with_suffix(".rejected"))
        raise InputError(f"{file.name} has the wrong content, kept as {aside}. {advice}")
    return path
