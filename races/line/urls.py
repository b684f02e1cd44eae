from django.urls import path

from races.line import views

urlpatterns = [
    path("races/<int:pk>/line/", views.open_line, name="line-open"),
    path("races/<int:pk>/line/pass/", views.line_pass, name="line-pass"),
    path("races/<int:pk>/line/sync/", views.sync, name="line-sync"),
    path("line/worker.js", views.service_worker, name="line-worker"),
    path("line/<slug:language>/<int:pk>/", views.line, name="line"),
]
