"""Settings. What a host may change comes from the environment; docs/hosting.md lists it."""

import os
from datetime import timedelta
from hashlib import sha256
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
import django_stubs_ext
from django.contrib.messages import constants as message_levels
from django.core.exceptions import ImproperlyConfigured

from handicap.club.mail.server import mail_server
from handicap.sheets.limits import MOST_BYTES
from handicap.site.data_dir import default_data_dir, secret_key

django_stubs_ext.monkeypatch()

SITE_DIR = Path(__file__).resolve().parent
ROOT_DIR = SITE_DIR.parents[1]
DATA_DIR = default_data_dir()
SECRET_KEY = secret_key(DATA_DIR)
DEBUG = os.environ.get("VOORGIFT_DEBUG") == "1"

# The address in QR codes and invitations. Without it, the address of the request is used.
PUBLIC_URL = os.environ.get("VOORGIFT_URL", "").rstrip("/")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *os.environ.get("VOORGIFT_HOSTS", "").split(",")]
if PUBLIC_URL:
    _address = urlsplit(PUBLIC_URL)
    if _address.scheme not in ("http", "https") or not _address.hostname or _address.path:
        raise ImproperlyConfigured("VOORGIFT_URL must look like https://results.example.org, without a path.")
    ALLOWED_HOSTS.append(_address.hostname)
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
BEHIND_TLS = PUBLIC_URL.startswith("https://")
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = BEHIND_TLS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if BEHIND_TLS else 0
# HSTS for subdomains, and preloading, would bind the club's other sites too.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

OUR_APPS = ("club", "measurement", "races")  # by label: what is audited and backed up
INSTALLED_APPS = [
    "handicap.club",
    "measurement",
    "races",
    "axes",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.http.ConditionalGetMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "handicap.club.access.middleware.club_middleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "handicap.site.urls"
WSGI_APPLICATION = "handicap.site.wsgi.application"

WRITER_WAITS_S = 30
DATABASES: dict[str, Any] = {
    "default": {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": DATA_DIR / "voorgift.sqlite3",
        "CONN_MAX_AGE": None,
        "OPTIONS": {
            # A finish that was acknowledged must survive a power cut. On macOS that takes fullfsync.
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON",
            "transaction_mode": "IMMEDIATE",
            "timeout": WRITER_WAITS_S,
        },
    }
}
if _database_url := os.environ.get("DATABASE_URL"):
    if urlsplit(_database_url).scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured("DATABASE_URL must look like postgresql://user:password@host/database.")
    DATABASES["default"] = dj_database_url.parse(_database_url, conn_max_age=None, conn_health_checks=True)
    _usual = {"connect_timeout": 5, "application_name": "voorgift"}
    DATABASES["default"]["OPTIONS"] = _usual | DATABASES["default"].get("OPTIONS", {})
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Without it, the server runs its long tasks itself.
REDIS_URL = os.environ.get("REDIS_URL", "")
if REDIS_URL and urlsplit(REDIS_URL).scheme not in ("redis", "rediss", "redis+socket"):
    raise ImproperlyConfigured("REDIS_URL must look like redis://localhost:6379/0.")
if REDIS_URL:
    CACHES = {
        "default": {
            "BACKEND": "django.core.cache.backends.redis.RedisCache",
            "LOCATION": REDIS_URL.replace("redis+socket:", "unix:").replace("virtual_host=", "db="),
            "KEY_PREFIX": "voorgift",
            "OPTIONS": {"socket_connect_timeout": 1, "socket_timeout": 1},
        }
    }
# Without it, nothing is mailed and everything works through links.
MAIL_SERVER = mail_server(
    os.environ.get("SMTP_URL", ""), os.environ.get("VOORGIFT_MAIL_FROM", ""), PUBLIC_URL
)
# A job stores these names, so the functions can move.
IMPORTERS = {
    "fleet": "measurement.imports.importers.fleet",
    "own-fleet": "measurement.imports.importers.own_fleet",
    "declared": "measurement.imports.importers.declared",
    "entries": "races.imports.importers.entries",
    "finishes": "races.imports.importers.finishes",
}
# Each says what else holds an import in place, or follows from taking it back.
TAKING_BACK = ("measurement.imports.taking_back.around", "races.imports.taking_back.around")
JOBS = {
    "take-back": "handicap.club.imports.taking_back.take_back_task",
    "import-preview": "handicap.club.imports.tasks.preview_table",
    "import": "handicap.club.imports.tasks.import_table",
    "sailwave-preview": "races.imports.sailwave.tasks.preview_series",
    "sailwave": "races.imports.sailwave.tasks.import_series",
    "certify": "measurement.certificates.fleet.certify_task",
    "renew": "measurement.certificates.fleet.renew_task",
    "reissue": "measurement.certificates.fleet.reissue_task",
    "speed-check": "measurement.speed.tasks.check_speeds",
    "study": "races.studies.tasks.carry_out_study",
}
# The server does these at its start and then every hour. Each must be safe to run twice.
CHORES = (
    "handicap.club.access.strangers.forget_senders",
    "races.entering.forgetting.forget_contact_details",
    "races.hearings.erasing.erase_old_cases",
    "handicap.club.mail.outbox.tend_outbox",
    "measurement.reminders.operations.remind_owners",
    "races.subscriptions.operations.forget_subscribers",
)

# A wheel carries the templates inside the package; a checkout has them at its root.
_packaged = SITE_DIR / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_packaged if _packaged.is_dir() else ROOT_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "handicap.toolkit.tags",
            ],
            "libraries": {
                "allowances": "races.allowances.tags",
                "championships": "races.championships.tags",
                "entering": "races.entering.tags",
                "hearings": "races.hearings.tags",
                "my_boat": "races.my_boat.tags",
                "notices": "races.notices.tags",
                "prizes": "races.prizes.tags",
                "ratings": "measurement.common.tags",
                "racing": "races.common.tags",
                "rescoring": "races.rescoring.tags",
                "results": "races.results.tags",
                "studies": "races.studies.tags",
                "subscriptions": "races.subscriptions.tags",
            },
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "handicap.club.access.middleware.page_context",
            ],
        },
    }
]
FORM_RENDERER = "handicap.toolkit.fields.HouseRenderer"
MESSAGE_TAGS = {message_levels.ERROR: "problem"}
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000  # a tick per boat
DATA_UPLOAD_MAX_MEMORY_SIZE = MOST_BYTES  # pasted cells

# A room's own scripts are served under its name.
STATIC_FOLDERS = {
    "": SITE_DIR / "static",
    "line": ROOT_DIR / "races/line/static",
    "measuring": ROOT_DIR / "measurement/measuring/static",
    "formulas": ROOT_DIR / "measurement/formulas/static",
    "calculator": ROOT_DIR / "measurement/calculator/static",
}
STATICFILES_DIRS = list(STATIC_FOLDERS.items())
# The address changes with the contents, so a browser may keep these files for good.
_static_files = [
    file for each in STATIC_FOLDERS.values() for file in sorted(each.rglob("*")) if file.is_file()
]
STATIC_URL = f"/static/{sha256(b''.join(map(Path.read_bytes, _static_files))).hexdigest()[:10]}/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0 if DEBUG else 365 * 24 * 3600

AUTH_USER_MODEL = "club.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
# By name and address together, so that a stranger cannot lock the committee out on race day.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT, AXES_COOLOFF_TIME = 8, timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_CALLABLE = "handicap.club.access.guards.typed_user_name"
AXES_LOCKOUT_TEMPLATE = "club/people/locked_out.html"
LOGIN_URL = "login"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "home"

LANGUAGE_CODE = "en"
LANGUAGES = [("nl", "Nederlands"), ("en", "English")]
LOCALE_PATHS = [SITE_DIR / "locale"]
TIME_ZONE = "UTC"  # pages use the club's zone

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["handicap.club.tokens.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["handicap.club.access.guards.ByRole"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "handicap.toolkit.api.paging.Paging",
    "DEFAULT_PARSER_CLASSES": ["rest_framework.parsers.JSONParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "handicap.toolkit.api.schema.SchemaWithErrors",
    "EXCEPTION_HANDLER": "handicap.toolkit.api.errors.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Voorgift",
    "DESCRIPTION": "What is published can be read without a token. Figures are decimal strings.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_AUTHENTICATION": [],
    # From the package, because a start vessel has no internet.
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler", "level": "ERROR"}},
    "root": {"handlers": ["console"]},
}
