"""The routes under /api/v1/."""

from csp.decorators import csp_update
from django.urls import path
from django.views.generic import RedirectView
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.routers import SimpleRouter

from handicap.club.access.guards import public
from handicap.club.jobs.api import Jobs
from measurement.boats.api import Boats
from measurement.certificates.api import Certificates
from measurement.declared.api import DeclaredRatings
from measurement.erasing.api import Erasing
from measurement.measuring.api import Measurements
from measurement.merging.api import Merging
from measurement.rules.api import Calculator, OwnRules, RuleVersions
from measurement.speed.api import Hulls, SpeedChecks
from races.championships.api import Championships
from races.entering.api import EntryRequests
from races.entries.api import Entries
from races.events.api import Events, Fleets
from races.finishes.api import Finishes
from races.planning.api import Copying
from races.starts.api import Races
from races.studies.api import Studies

RESOURCES = {
    "boats": Boats,
    "measurements": Measurements,
    "declared-ratings": DeclaredRatings,
    "certificates": Certificates,
    "own-rules": OwnRules,
    "rule-versions": RuleVersions,
    "hull-data": Hulls,
    "speed-checks": SpeedChecks,
    "jobs": Jobs,
    "events": Events,
    "fleets": Fleets,
    "entries": Entries,
    "entry-requests": EntryRequests,
    "races": Races,
    "finishes": Finishes,
    "championships": Championships,
    "studies": Studies,
}

# Swagger UI styles its page inline and draws its icons from data URLs.
reference = csp_update({"style-src": ["'self'", "'unsafe-inline'"], "img-src": ["'self'", "data:"]})(
    SpectacularSwaggerSplitView.as_view(url_name="api-schema")
)

router = SimpleRouter()
for prefix, resource in RESOURCES.items():
    router.register(prefix, resource, basename=f"api-{prefix}")
router.register("events", Copying, basename="api-events-copying")
# Actions on a boat that are an administrator's alone.
router.register("boats", Merging, basename="api-boats-merging")
router.register("boats", Erasing, basename="api-boats-erasing")

urlpatterns = [
    *router.urls,
    path("tcf/", Calculator.as_view(), name="api-tcf"),
    path("schema/", public(SpectacularAPIView.as_view()), name="api-schema"),
    path("docs/", public(reference), name="api-docs"),
    path("", public(RedirectView.as_view(pattern_name="api-docs")), name="api-root"),
]
