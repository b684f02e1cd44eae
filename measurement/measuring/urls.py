from django.urls import path

from measurement.measuring import views

urlpatterns = [
    path("boats/<int:boat_pk>/measure/", views.edit_measurement, name="measurement-new"),
    path("boats/<int:boat_pk>/measure/<int:pk>/", views.edit_measurement, name="measurement-edit"),
    path("boats/<int:boat_pk>/measure/preview/", views.preview, name="measurement-preview"),
    path("measurements/<int:pk>/remove/", views.delete_measurement, name="measurement-remove"),
]
