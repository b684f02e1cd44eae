"""The product's settings, on a throwaway data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["VOORGIFT_DATA_DIR"] = tempfile.mkdtemp(prefix="voorgift-tests-")
os.environ.pop("REDIS_URL", None)
os.environ.pop("SMTP_URL", None)
os.environ["OPENBLAS_NUM_THREADS"] = "1"  # the other cores run tests too
os.environ["DATABASE_URL"] = os.environ.get("TEST_DATABASE_URL", "")
atexit.register(shutil.rmtree, os.environ["VOORGIFT_DATA_DIR"], ignore_errors=True)

from handicap.site.settings import *  # noqa: E402, F403
from handicap.site.settings import DATA_DIR, DATABASES  # noqa: E402

# A file, so that the browser tests' server threads each get a connection, as in use.
if not os.environ["DATABASE_URL"]:
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    # It need not outlast a power cut.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
