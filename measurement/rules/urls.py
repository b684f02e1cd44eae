from django.urls import path

from measurement.rules import views

urlpatterns = [
    path("rule/", views.rule, name="rule"),
    path("rule/new/", views.edit_draft, name="rule-new"),
    path("rule/<int:pk>/", views.rule, name="rule-version"),
    path("rule/<int:pk>.toml", views.rule_file, name="rule-file"),
    path("rule/<int:pk>/edit/", views.edit_draft, name="rule-edit"),
    path("rule/<int:pk>/remove/", views.delete_draft, name="rule-remove"),
    path("rule/<int:pk>/adopt/", views.adopt, name="rule-adopt"),
]
