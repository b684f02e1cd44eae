from django.urls import path

from handicap.club.imports import views

urlpatterns = [
    path("imports/<int:pk>/take-back/", views.take_back, name="import-take-back"),
]
