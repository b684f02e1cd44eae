from django.urls import path

from measurement.imports import views

urlpatterns = [
    path("boats/import/", views.import_fleet, name="register-import"),
    path("boats/import/rule/<int:pk>/", views.import_own_fleet, name="register-import-own"),
    path("boats/import/declared/", views.import_declared, name="declared-import"),
]
