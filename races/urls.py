from django.urls import include, path

urlpatterns = [
    path("", include("races.allowances.urls")),
    path("", include("races.championships.urls")),
    path("", include("races.decisions.urls")),
    path("", include("races.entering.urls")),
    path("", include("races.entries.urls")),
    path("", include("races.events.urls")),
    path("", include("races.finishes.urls")),
    path("", include("races.hearings.urls")),
    path("", include("races.imports.urls")),
    path("", include("races.line.urls")),
    path("", include("races.my_boat.urls")),
    path("", include("races.notices.urls")),
    path("", include("races.planning.urls")),
    path("", include("races.prizes.urls")),
    path("", include("races.publishing.urls")),
    path("", include("races.rescoring.urls")),
    path("", include("races.results.urls")),
    path("", include("races.starts.urls")),
    path("", include("races.studies.urls")),
    path("", include("races.subscriptions.urls")),
]
