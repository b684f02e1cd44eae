from django.urls import path

from measurement.formulas import views

urlpatterns = [
    path("rule/own/new/", views.edit, name="rule-own-new"),
    path("rule/own/new/try/", views.try_out, name="rule-own-try"),
    path("rule/own/<int:pk>/", views.edit, name="rule-own-edit"),
    path("rule/own/<int:pk>/try/", views.try_out, name="rule-own-try"),
    path("rule/<int:pk>/sizes/", views.sizes, name="rule-sizes"),
]
