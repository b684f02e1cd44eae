from django.urls import path

from handicap.club.trail import views

urlpatterns = [
    path("club/audit/", views.audit_trail, name="audit"),
]
