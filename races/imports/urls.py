from django.urls import path

from races.imports import views

urlpatterns = [
    path("events/sailwave/", views.sailwave, name="event-sailwave"),
    path("events/<int:pk>/sailwave/", views.sailwave_report, name="event-sailwave-report"),
    path("events/<int:pk>/import/entries/", views.entries, name="event-import-entries"),
    path("events/<int:pk>/import/finishes/", views.finishes, name="event-import-finishes"),
]
