from django.urls import path

from races.allowances import views

urlpatterns = [
    path("boats/<int:pk>/allowances/", views.allowances, name="boat-allowances"),
    path("boats/<int:pk>/allowances.pdf", views.card, name="boat-allowances-pdf"),
    path("races/<int:pk>/to-beat/<int:entry_pk>/", views.times_to_beat, name="race-times-to-beat"),
]
