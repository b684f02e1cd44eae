from django.urls import path

from races.results import export_views, screen, views

urlpatterns = [
    path("events/<int:pk>/standings.<table:extension>", export_views.standings, name="event-standings-table"),
    path("events/<int:pk>/results.<table:extension>", export_views.event_results, name="event-results-table"),
    path("events/<int:pk>/results.html", export_views.web_page, name="event-web-page"),
    path("races/<int:pk>/results.<table:extension>", export_views.race_results, name="race-table"),
    path("events/<int:pk>/standings-alone.pdf", export_views.standings_alone, name="event-pdf-alone"),
    path("events/<int:pk>/", views.event, name="event"),
    path("events/<int:pk>/standings.pdf", views.standings_pdf, name="event-pdf"),
    path("events/<int:pk>/v<int:version>/", views.event, name="event-version"),
    path("events/<int:pk>/v<int:version>/standings.pdf", views.standings_pdf, name="event-version-pdf"),
    path("events/<int:pk>/screen/", screen.screen, name="event-screen"),
    path("races/<int:pk>/", views.race, name="race"),
    path("races/<int:pk>/results.pdf", views.results_pdf, name="race-pdf"),
    path("races/<int:pk>/v<int:version>/", views.race, name="race-version"),
    path("races/<int:pk>/v<int:version>/results.pdf", views.results_pdf, name="race-version-pdf"),
]
