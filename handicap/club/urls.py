from django.urls import include, path

from handicap.club.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    path("", include("handicap.club.backup.urls")),
    path("", include("handicap.club.imports.urls")),
    path("", include("handicap.club.jobs.urls")),
    path("", include("handicap.club.mail.urls")),
    path("", include("handicap.club.people.urls")),
    path("", include("handicap.club.setup.urls")),
    path("", include("handicap.club.tokens.urls")),
    path("", include("handicap.club.trail.urls")),
]
