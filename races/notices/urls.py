from django.urls import path

from races.notices import posting_views, views

urlpatterns = [
    path("events/<int:pk>/notices/", views.board, name="event-notices"),
    path("events/<int:pk>/notices/new/", posting_views.new, name="event-notices-new"),
    path("events/<int:pk>/poster.pdf", views.poster, name="event-poster"),
    path("notices/<int:pk>/", views.notice, name="notice"),
    path("notices/<int:pk>/latest.pdf", views.pdf, name="notice-pdf"),
    path("notices/<int:pk>/v<int:version>.pdf", views.pdf, name="notice-version-pdf"),
    path("notices/<int:pk>/edit/", posting_views.change, name="notice-edit"),
    path("notices/<int:pk>/withdraw/", posting_views.withdraw, name="notice-withdraw"),
    path("notices/<int:pk>/remove/", posting_views.remove, name="notice-remove"),
]
