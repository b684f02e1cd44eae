from django.urls import path

from measurement.declared import views

urlpatterns = [
    path("boats/<int:boat_pk>/declared/new/", views.edit_declared, name="declared-new"),
    path("boats/<int:boat_pk>/declared/<int:pk>/", views.edit_declared, name="declared-edit"),
    path("boats/<int:boat_pk>/declared/<int:pk>/remove/", views.delete_declared, name="declared-remove"),
]
