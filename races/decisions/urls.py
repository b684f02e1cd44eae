from django.urls import path

from races.decisions import views

urlpatterns = [
    path("races/<int:pk>/finishes/<int:entry_pk>/", views.edit_finish, name="finish-edit"),
    path("attempts/<int:pk>/reinstate/", views.reinstate, name="attempt-reinstate"),
]
