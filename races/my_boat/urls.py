from django.urls import path

from races.my_boat import views

urlpatterns = [
    path("my-boat/", views.my_boat, name="my-boat"),
    path("boats/<int:pk>/calendar.ics", views.feed, name="boat-calendar"),
]
