from django.urls import path

from races.subscriptions import views

urlpatterns = [
    path("events/<int:pk>/by-mail/", views.ask, name="event-by-mail"),
    path("mail/confirm/<slug:token>/", views.confirm, name="by-mail-confirm"),
]
