from django.urls import path

from measurement.erasing import views

urlpatterns = [path("boats/<int:pk>/erase/", views.erase, name="boat-erase")]
