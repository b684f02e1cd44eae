from django.urls import path

from races.rescoring import views

urlpatterns = [path("events/rescore/", views.rescore_races, name="rescore")]
