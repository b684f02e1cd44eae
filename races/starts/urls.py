from django.urls import path

from races.starts import resail_views, views

urlpatterns = [
    path("events/<int:event_pk>/races/new/", views.edit_race, name="race-new"),
    path("events/<int:event_pk>/races/<int:pk>/", views.edit_race, name="race-edit"),
    path("races/<int:pk>/remove/", views.delete_race, name="race-remove"),
    path("races/<int:pk>/starts/", resail_views.starts, name="race-starts"),
    path("races/<int:pk>/starts/change/", resail_views.change_start, name="race-change-start"),
]
