from django.urls import path

from races.studies import views

urlpatterns = [
    path("rule/fairness/", views.start, name="study-start"),
    path("rule/fairness/<int:pk>/", views.study, name="study"),
    path("rule/fairness/<int:pk>/report.pdf", views.pdf, name="study-pdf"),
    path("rule/fairness/<int:pk>/draft/", views.draft, name="study-draft"),
]
