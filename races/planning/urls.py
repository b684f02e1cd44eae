from django.urls import path

from races.planning import views

urlpatterns = [
    path("events/<int:pk>/copy/", views.copy_event, name="event-copy"),
    path("events/<int:pk>/races/run/", views.add_run, name="event-run"),
    path("events/<int:pk>/races/remove/", views.remove_races, name="event-unplan"),
    path("fleets/<int:pk>/carry-over/", views.carry_over, name="fleet-carry-over"),
]
