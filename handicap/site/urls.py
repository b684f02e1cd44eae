from django.urls import include, path

urlpatterns = [
    path("", include("handicap.club.urls")),
    path("", include("measurement.urls")),
    path("", include("races.urls")),
    path("api/v1/", include("handicap.site.api")),
]
handler404 = "handicap.toolkit.api.errors.not_found"
