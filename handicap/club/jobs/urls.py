from django.urls import path

from handicap.club.jobs import views

urlpatterns = [
    path("jobs/<int:pk>/", views.progress, name="job"),
]
