"""What a user's type checker sees."""

from pathlib import Path

import pytest


def test_ordinary_calls_have_real_types(monkeypatch):
    api = pytest.importorskip("mypy.api")
    monkeypatch.chdir(Path(__file__).parents[2])  # for the settings and the cache of `mypy`
    report, errors, status = api.run(["tests/package/typed_calls.py"])
    assert status == 0, report + errors
