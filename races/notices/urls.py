from django.urls import path

from races.notices import views

urlpatterns = [path("events/<int:pk>/notices/", views.board, name="event-notices")]
