from django.urls import path

from measurement.boats import views

urlpatterns = [
    path("boats/", views.boats, name="boats"),
    path("boats/new/", views.edit_boat, name="boat-new"),
    path("boats/<int:pk>/", views.boat, name="boat"),
    path("boats/<int:pk>/edit/", views.edit_boat, name="boat-edit"),
    path("boats/<int:pk>/remove/", views.delete_boat, name="boat-remove"),
]
