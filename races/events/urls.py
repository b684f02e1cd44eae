from django.urls import path

from races.events import calendar_views, first_steps, manage_views, views

urlpatterns = [
    path("", calendar_views.home, name="home"),
    path("first-steps/hide/", first_steps.hide, name="first-steps-hide"),
    path("calendar/", calendar_views.calendar, name="calendar"),
    path("calendar.ics", calendar_views.feed, name="calendar-feed"),
    path("events/<int:pk>/calendar.ics", calendar_views.feed, name="event-calendar"),
    path("events/new/", views.new_event, name="event-new"),
    path("events/<int:pk>/manage/", manage_views.manage, name="event-manage"),
    path("events/<int:pk>/edit/", views.edit_event, name="event-edit"),
    path("events/<int:pk>/remove/", views.delete_event, name="event-remove"),
    path("events/<int:event_pk>/scoring/", views.scoring, name="event-scoring"),
    path("events/<int:event_pk>/fleets/<int:pk>/scoring/", views.scoring, name="fleet-scoring"),
    path("events/<int:event_pk>/fleets/new/", views.edit_fleet, name="fleet-new"),
    path("events/<int:event_pk>/fleets/<int:pk>/", views.edit_fleet, name="fleet-edit"),
    path("fleets/<int:pk>/remove/", views.delete_fleet, name="fleet-remove"),
]
