"""The product's settings, kept away from anyone's real data. TEST_DATABASE_URL runs the suite on PostgreSQL."""

import atexit
import os
import shutil
import tempfile

for name in [name for name in os.environ if name.startswith("LABMPE_") or name == "DATABASE_URL"]:
    del os.environ[name]
os.environ["LABMPE_DATA_DIR"] = tempfile.mkdtemp(prefix="labmpe-tests-")
atexit.register(shutil.rmtree, os.environ["LABMPE_DATA_DIR"], ignore_errors=True)
if url := os.environ.get("TEST_DATABASE_URL"):
    os.environ["DATABASE_URL"] = url

from labmpe.settings import *  # noqa: E402, F403
from labmpe.settings import DATA_DIR, DATABASES  # noqa: E402

os.environ.pop("DATABASE_URL", None)
DATABASES["default"]["CONN_MAX_AGE"] = 0
if not url:
    # A file, as in production: threads lock an in-memory database differently.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
