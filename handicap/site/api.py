"""The routes under /api/v1/."""

from csp.decorators import csp_update
from django.urls import path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from handicap.club.access.guards import public
from handicap.club.jobs.api import Jobs
from measurement.api import boats, certificates, rules, speed
from races.api import events, finishes, races

RESOURCES = {
    "boats": boats.Boats,
    "measurements": boats.Measurements,
    "declared-ratings": boats.DeclaredRatings,
    "certificates": certificates.Certificates,
    "rule-versions": rules.RuleVersions,
    "hull-data": speed.Hulls,
    "speed-checks": speed.SpeedChecks,
    "jobs": Jobs,
    "events": events.Events,
    "fleets": events.Fleets,
    "entries": events.Entries,
    "races": races.Races,
    "finishes": finishes.Finishes,
}

# Swagger UI styles its page inline and draws its icons from data URLs.
reference = csp_update({"style-src": ["'self'", "'unsafe-inline'"], "img-src": ["'self'", "data:"]})(
    SpectacularSwaggerSplitView.as_view(url_name="api-schema")
)

router = SimpleRouter()
for prefix, resource in RESOURCES.items():
    router.register(prefix, resource, basename=f"api-{prefix}")

urlpatterns = [
    *router.urls,
    path("tcf/", rules.Calculator.as_view(), name="api-tcf"),
    path("schema/", public(SpectacularAPIView.as_view()), name="api-schema"),
    path("docs/", public(reference), name="api-docs"),
    path("", public(RedirectView.as_view(pattern_name="api-docs")), name="api-root"),
]
