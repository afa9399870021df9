import pytest


@pytest.fixture
def cache(tmp_path, monkeypatch):
    """An empty store of this test's own."""
    monkeypatch.setenv("POLARGRASS_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"
