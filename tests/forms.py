"""Sending a page's form back as a browser would."""

import re
from html.parser import HTMLParser
from urllib.parse import urlsplit

from django.core.files.uploadedfile import SimpleUploadedFile
from django.http import QueryDict

from handicap.club.jobs.running import run_job
from handicap.club.models import Job
from tests.reading import page_text


class _Fields(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open, self.in_main, self.in_template = {}, None, False, False

    def handle_starttag(self, tag, attributes):
        attrs = dict(attributes)
        self.in_main |= tag == "main"
        if not self.in_main:
            return
        self.in_template |= tag in ("template", "noscript")
        if self.in_template:
            return
        if tag in ("select", "textarea"):
            self.open = tag, attrs["name"]
            if tag == "textarea":
                self.values.setdefault(attrs["name"], []).append("")
        elif tag == "option" and self.open and ("selected" in attrs or self.open[1] not in self.values):
            self.values[self.open[1]] = [attrs["value"]]
        elif tag == "input" and "name" in attrs and attrs.get("type") != "file":
            ticks = attrs.get("type") in ("checkbox", "radio")
            if not ticks or "checked" in attrs:
                self.values.setdefault(attrs["name"], []).append(attrs.get("value", "on" if ticks else ""))

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]][-1] = data.strip()

    def handle_endtag(self, tag):
        self.in_template &= tag not in ("template", "noscript")
        self.in_main &= tag != "main"
        if tag in ("select", "textarea"):
            self.open = None


def values_on(response):
    fields = _Fields()
    fields.feed(response.content.decode())
    return fields.values


def submit(client, page, **changes):
    """`page` is a path or a response. A change to None unticks a box."""
    response = client.get(page) if isinstance(page, str) else page
    data = {name: value for name, value in (values_on(response) | changes).items() if value is not None}
    return client.post(response.wsgi_request.get_full_path(), data, follow=True)


def preview(client, page, content, **chosen):
    """Uploads a file, and returns its preview with the choices made there."""
    uploaded = client.post(page, {"file": SimpleUploadedFile("file.csv", content)})
    address = urlsplit(uploaded["Location"])
    return client.get(address.path, QueryDict(address.query).dict() | chosen)


def confirm(client, shown):
    sent = dict(re.findall(r'name="(seen|into)" value="(\w+)"', shown.content.decode()))
    return client.post(shown.wsgi_request.get_full_path(), {"seen": ""} | sent, follow=True)


def import_file(client, page, content, **chosen):
    return confirm(client, preview(client, page, content, **chosen))


def checked(staff, path, **fields):
    """Presses the page's button, does the worker's part, and returns the page that follows."""
    waiting = submit(staff, path, **fields)
    assert "Waiting for its turn" in page_text(waiting), page_text(waiting)
    job = Job.objects.latest("pk")
    run_job(job.pk)
    assert "Finished" in page_text(staff.get(job.get_absolute_url()))
    return staff.get(job.next_url)
