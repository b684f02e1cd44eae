"""What must stay in step with the source."""

import re
import tomllib

import pytest
from django.core.management import call_command
from packaging.requirements import Requirement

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
    project = tomllib.loads((translations.ROOT / "pyproject.toml").read_text())["project"]
    pinned = dict(re.findall(r"(?m)^([\w-]+)==(\S+)", (translations.ROOT / "requirements.txt").read_text()))
    wanted = map(Requirement, project["dependencies"])
    assert [r.name for r in wanted if r.name not in pinned or pinned[r.name] not in r.specifier] == []
