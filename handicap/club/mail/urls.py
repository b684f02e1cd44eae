from django.urls import path

from handicap.club.mail import views

urlpatterns = [
    path("club/mail/", views.outbox, name="club-mail"),
    path("mail/stop/<slug:token>/", views.stop, name="mail-stop"),
]
