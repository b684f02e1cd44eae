from django.urls import path

from races.publishing import views

urlpatterns = [
    path("events/<int:pk>/publish/", views.publish, name="event-publish"),
]
