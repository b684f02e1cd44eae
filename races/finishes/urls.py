from django.urls import path

from races.finishes import pdf_views, views

urlpatterns = [
    path("races/<int:pk>/finishes/", views.finishes, name="finishes"),
    path("races/<int:pk>/close/", views.close, name="race-close"),
    path("races/<int:pk>/ratings/", views.ratings, name="race-ratings"),
    path("races/<int:pk>/entries.pdf", pdf_views.entry_list, name="race-entry-list"),
    path("races/<int:pk>/finish-sheet.pdf", pdf_views.finish_sheet, name="race-finish-sheet"),
    path("races/<int:pk>/start-times.pdf", pdf_views.start_times, name="race-pdf-starts"),
]
