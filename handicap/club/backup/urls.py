from django.urls import path

from handicap.club.backup import views

urlpatterns = [
    path("club/backup/", views.backup, name="club-backup"),
]
