import pytest

from races.notices import uploads
from races.notices.pdf_reading import read_pdf


@pytest.fixture
def quick_check(monkeypatch):
    """The real reader, without the start of a process for each file."""
    monkeypatch.setattr(uploads, "_read_apart", read_pdf)
