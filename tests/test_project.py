"""What must stay in step with the source."""

import re
import tomllib
from importlib import import_module
from itertools import chain

import pytest
from django.core.management import call_command
from django.template.loader import get_template
from packaging.requirements import Requirement

from tests import ROOT
from tools import translations


@pytest.fixture(scope="module")
def catalog():
    return translations.updated_catalog()


def test_every_text_has_a_dutch_translation(catalog):
    assert translations.untranslated(catalog) == []


def test_translations_keep_their_placeholders(catalog):
    def placeholders(text):
        return set(re.findall(r"%\((\w+)\)s", text if isinstance(text, str) else text[-1]))

    assert [m.id for m in catalog if m.id and placeholders(m.id) != placeholders(m.string)] == []


def test_the_compiled_catalogue_is_up_to_date(catalog):
    assert translations.PO_FILE.with_suffix(".mo").read_bytes() == translations.compiled(catalog)


def test_the_migrations_match_the_models(db, capsys):
    call_command("makemigrations", check=True, dry_run=True)
    assert "No changes" in capsys.readouterr().out


def test_the_pinned_versions_satisfy_the_project():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    pinned = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", (ROOT / "requirements.txt").read_text()))
    wanted = map(Requirement, project["dependencies"])
    assert [r.name for r in wanted if r.name not in pinned or pinned[r.name] not in r.specifier] == []


def rooms(app):
    """In their lines, from the top, as import-linter holds them."""
    contracts = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["importlinter"]["contracts"]
    return next(
        [line.split(" | ") for line in c["layers"]] for c in contracts if c.get("containers") == [app]
    )


@pytest.mark.parametrize("app", ["races", "measurement", "handicap.club"])
def test_the_manual_draws_the_rooms_in_their_order_and_gives_each_its_sentence(app):
    manual = (ROOT / "docs/architecture.md").read_text(encoding="utf-8")
    box = re.search(rf"─ {app.replace('.', '/')} ─.*\n((?:│.*\n)+)", manual)[1]
    assert [line.strip("│").split() for line in box.splitlines()] == rooms(app)
    for room in chain(*rooms(app)):
        assert f"| `{room}` | {import_module(f'{app}.{room}').__doc__} |" in manual


@pytest.mark.parametrize("app", ["races", "measurement", "handicap.club"])
def test_templates_and_tests_lie_in_folders_that_are_named_after_rooms(app):
    folder = app.removeprefix("handicap.")
    mirrored = {path.relative_to(ROOT).parts[2] for path in ROOT.glob(f"templates/{folder}/**/*.html")}
    mirrored |= {path.relative_to(ROOT).parts[2] for path in ROOT.glob(f"tests/{folder}/*/**/test_*.py")}
    assert mirrored and mirrored - {"race_days"} <= set(chain(*rooms(app)))


def test_every_template_loads_the_tags_that_it_uses():
    names = [path.relative_to(ROOT / "templates").as_posix() for path in ROOT.glob("templates/**/*.html")]
    assert names and all(map(get_template, names))
