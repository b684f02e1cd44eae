from django.urls import path

from races.entering import sailor_views, views

urlpatterns = [
    path("events/<int:pk>/join/", sailor_views.join, name="event-join"),
    path("my-entry/<slug:token>/", sailor_views.own_entry, name="own-entry"),
    path("my-entry/<slug:token>/change/", sailor_views.change, name="own-entry-change"),
    path("my-entry/<slug:token>/withdraw/", sailor_views.withdraw, name="own-entry-withdraw"),
    path("events/<int:pk>/requests/", views.requests, name="event-requests"),
    path("events/<int:pk>/requests/terms/", views.terms, name="event-terms"),
    path("entry-requests/<int:pk>/", views.answer, name="request-answer"),
]
