import json
from types import SimpleNamespace

import pytest

from core.cli.main import main


@pytest.fixture
def reefpva(capsys):
    def run(*words):
        status = main([str(word) for word in words])
        out, err = capsys.readouterr()
        data = json.loads(out, parse_constant=pytest.fail) if "--json" in words and not status else None
        return SimpleNamespace(status=status, out=out, err=err, json=data)

    return run
