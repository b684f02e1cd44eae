from django.urls import path

from races.prizes import setup_views, views

OF_A_CONTEST = (
    ("prizes/", views.prize_list, "prizes"),
    ("prizes.pdf", views.prize_list_pdf, "prizes-pdf"),
    ("prizes/edit/", setup_views.edit_prizes, "prizes-edit"),
    ("prizes/new/", setup_views.new_prize, "prizes-new"),
)

urlpatterns = [
    *(
        path(f"{kind}s/<int:pk>/{end}", view, {"kind": kind}, name=f"{kind}-{name}")
        for kind in ("event", "championship")
        for end, view, name in OF_A_CONTEST
    ),
    path("prizes/<int:pk>/", setup_views.edit_prize, name="prize-edit"),
    path("prizes/<int:pk>/remove/", setup_views.delete_prize, name="prize-remove"),
    path("trophies/<int:pk>/", views.trophy, name="trophy"),
    path("trophies/<int:pk>/edit/", setup_views.edit_trophy, name="trophy-edit"),
]
