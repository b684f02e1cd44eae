from django.urls import path

from measurement.merging import views

urlpatterns = [path("boats/<int:pk>/merge/", views.merge, name="boat-merge")]
