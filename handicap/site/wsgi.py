import os

from django.conf import settings
from django.core.wsgi import get_wsgi_application

from handicap.site.data_dir import keep_in_use

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "handicap.site.settings")
application = get_wsgi_application()
keep_in_use(settings.DATA_DIR)
