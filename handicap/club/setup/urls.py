from django.urls import path

from handicap.club.setup import views

urlpatterns = [
    path("logo.png", views.logo, name="logo"),
    path("setup/<str:token>/", views.setup, name="setup"),
    path("club/", views.club_settings, name="club"),
]
