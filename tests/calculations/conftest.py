import json

import pytest

from handicap.cli.main import _parser, main

PARSER = _parser()  # making it takes a quarter of a small run


@pytest.fixture
def run(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("handicap.cli.main._parser", lambda: PARSER)

    def run(command, content, *options):
        path = tmp_path / "input.csv"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        status = main([command, str(path), *options])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def score(run):
    def score(content, *options):
        status, out, err = run("score", content, "--format", "json", *options)
        assert status == 0, err
        return {(f["name"], b["sail_number"]): b for f in json.loads(out)["fleets"] for b in f["boats"]}

    return score


def column(boats, name):
    return {sail: [result[name] for result in boat["results"]] for (_, sail), boat in boats.items()}
