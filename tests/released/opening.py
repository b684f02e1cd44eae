"""Restoring a backup and reading it, in the same way when it is made and when it is checked."""

import json

from tests import ROOT
from tests.builders import PASSWORD
from tests.club_on_disk import command

LOG_IN = """
import json, os, re
from django.test import Client
client = Client(headers={"Host": "localhost"})
client.force_login(User.objects.get(username="administrator"))
"""
DOWNLOAD = """
paths = os.environ["PATHS"].split()
print(json.dumps({path: client.get(path).getvalue().decode("utf-8-sig").splitlines() for path in paths}))
"""
PRINT = r"""
from tests.reading import pdf_text
client, numbers = Client(headers={"Host": "localhost"}), os.environ["NUMBERS"].split()
printed = {number: pdf_text(client.get(f"/certificates/{number}.pdf?lang=en").content) for number in numbers}
printed = {number: re.sub(r"Note: .* Measurements", "", text) for number, text in printed.items()}
print(json.dumps({n: " ".join(re.findall(r"[+−]?\d+(?:\.\d+)?", text)) for n, text in printed.items()}))
"""


def restore(backup, data):
    status, said = command("restore", backup, "--demo", "--data-dir", data, PYTHONPATH=str(ROOT))
    assert status == 0, said
    return data


def run(data, script, **variables):
    """What it prints. It has the models, and a `client` that is logged in as the administrator."""
    variables |= {"VOORGIFT_DATA_DIR": str(data), "PYTHONPATH": str(ROOT)}
    status, said = command("shell", "-v0", "-c", LOG_IN + script, **variables)
    assert status == 0, said
    return said


def certificate_figures(data, numbers):
    return json.loads(run(data, PRINT, NUMBERS=" ".join(numbers)))


def give_committee_a_password(data):
    """The demo's own follow from a secret key, which no backup holds."""
    run(data, f"user = User.objects.get(username='committee'); user.set_password({PASSWORD!r}); user.save()")
