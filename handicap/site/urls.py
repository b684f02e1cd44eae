from django.urls import include, path

from handicap.club.access import public
from measurement.api import BoatDetail, BoatList

urlpatterns = [
    path("", include("handicap.club.urls")),
    path("", include("measurement.urls")),
    path("", include("races.urls")),
    path("api/v1/boats/", public(BoatList.as_view()), name="api-boats"),
    path("api/v1/boats/<int:pk>/", public(BoatDetail.as_view()), name="api-boat"),
]
