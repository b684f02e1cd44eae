from django.urls import path

from races.hearings import committee_views, decision_views, views

urlpatterns = [
    path("races/<int:pk>/ask/", views.ask, name="race-ask"),
    path("asked/<slug:token>/", views.own_case, name="own-case"),
    path("events/<int:pk>/hearings/", committee_views.overview, name="event-cases"),
    path("events/<int:pk>/protest-time/", committee_views.protest_minutes, name="event-protest-time"),
    path("races/<int:pk>/protest-time/", committee_views.race_limit, name="race-protest-time"),
    path("races/<int:pk>/hearings/new/", committee_views.enter_case, name="race-case-new"),
    path("hearings/<int:pk>/", committee_views.case, name="case"),
    path("hearings/<int:pk>/edit/", committee_views.edit_case, name="case-edit"),
    path("hearings/<int:pk>/schedule/", committee_views.schedule, name="case-schedule"),
    path("hearings/<int:pk>/decide/", decision_views.decide, name="case-decide"),
    path("hearings/<int:pk>/remove/", committee_views.remove_case, name="case-remove"),
]
