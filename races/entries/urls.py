from django.urls import path

from races.entries import split_views, views

urlpatterns = [
    path("events/<int:pk>/competitors.csv", views.competitors, name="event-competitors"),
    path("events/<int:pk>/split/", split_views.split, name="event-split"),
    path("events/<int:pk>/enter/", views.enter_boats, name="event-enter"),
    path("entries/<int:pk>/", views.edit_entry, name="entry-edit"),
    path("entries/<int:pk>/remove/", views.delete_entry, name="entry-remove"),
]
