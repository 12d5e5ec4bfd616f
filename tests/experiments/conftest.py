import pytest

from experiments import download


@pytest.fixture(autouse=True)
def _offline(monkeypatch, tmp_path):
    """No test may fetch from the real host."""
    monkeypatch.setenv("BNP_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    monkeypatch.setattr(download, "THPACK9", download.PublicFile("no-host/thpack9.txt", ""))
