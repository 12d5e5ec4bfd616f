import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from bnp import InputError
from experiments.download import THPACK9, PublicFile, fetch, words_digest

pytest.importorskip("pooch", reason="needs the extra `experiments`")

CONTENT = b" 1\n 1\n 10 6 16\n"


@pytest.fixture
def site(tmp_path):
    """The file to be served, its description, and a function that takes the server down."""
    (tmp_path / "site").mkdir()
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "site")
    with HTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        file = PublicFile(f"http://127.0.0.1:{server.server_port}/set.txt", words_digest(CONTENT))
        yield (
            tmp_path / "site" / "set.txt",
            file,
            lambda: (server.shutdown(), server.server_close()),
        )
        server.shutdown()


def test_it_downloads_once_whatever_the_line_endings(site):
    served, file, take_down = site
    served.write_bytes(CONTENT.replace(b"\n", b"\r\n"))
    path = fetch(file)
    take_down()
    assert fetch(file) == path
    assert path.read_bytes().split() == CONTENT.split()


def test_wrong_content_is_refused_and_fetched_again(site):
    served, file, _ = site
    served.write_bytes(CONTENT.replace(b"16", b"17"))
    with pytest.raises(InputError, match="wrong content"):
        fetch(file)
    served.write_bytes(CONTENT)
    assert fetch(file).read_bytes() == CONTENT


def test_with_no_server_it_says_what_to_put_where(site, tmp_path):
    _, file, take_down = site
    take_down()
    with pytest.raises(InputError) as refusal:
        fetch(file)
    assert f"Get {file.url} and put it in {tmp_path / 'cache'}" in str(refusal.value)
    (tmp_path / "cache").mkdir(exist_ok=True)
    (tmp_path / "cache" / file.name).write_bytes(CONTENT)
    assert fetch(file).read_bytes() == CONTENT


def test_the_digest_is_that_of_the_distributed_file(shared_data):
    assert words_digest((shared_data / "original" / "thpack9.txt").read_bytes()) == THPACK9.digest
