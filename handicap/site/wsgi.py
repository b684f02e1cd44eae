import os
from importlib import import_module

from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "handicap.site.settings")
_django = get_wsgi_application()
application = import_module("handicap.site.shared_pages").SharedPages(_django)  # needs the set-up above
