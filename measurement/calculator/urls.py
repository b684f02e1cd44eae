from django.urls import path

from measurement.calculator import views

urlpatterns = [
    path("calculator/", views.calculator, name="calculator"),
    path("calculator/answer/", views.answer, name="calculator-answer"),
]
