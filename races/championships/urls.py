from django.urls import path

from races.championships import setup_views, views

urlpatterns = [
    path("championships/new/", setup_views.new_championship, name="championship-new"),
    path("championships/<int:pk>/", views.championship, name="championship"),
    path("championships/<int:pk>/sum/<int:entry_pk>", views.her_sum, name="championship-sum"),
    path("championships/<int:pk>/standings.pdf", views.standings_pdf, name="championship-pdf"),
    path(
        "championships/<int:pk>/standings.<table:extension>", views.standings_table, name="championship-table"
    ),
    path("championships/<int:pk>/results.html", views.web_page, name="championship-web-page"),
    path("championships/<int:pk>/v<int:version>/", views.championship, name="championship-version"),
    path(
        "championships/<int:pk>/v<int:version>/sum/<int:entry_pk>",
        views.her_sum,
        name="championship-version-sum",
    ),
    path(
        "championships/<int:pk>/v<int:version>/standings.pdf",
        views.standings_pdf,
        name="championship-version-pdf",
    ),
    path("championships/<int:pk>/edit/", setup_views.edit_championship, name="championship-edit"),
    path("championships/<int:pk>/remove/", setup_views.delete_championship, name="championship-remove"),
    path("championships/<int:pk>/publish/", setup_views.publish, name="championship-publish"),
]
