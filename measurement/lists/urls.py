from django.urls import path

from measurement.lists import views

urlpatterns = [
    path("boats/ratings.pdf", views.printed_rating_list, name="rating-list-pdf"),
    path("boats/ratings.<table:extension>", views.rating_list, name="rating-list-table"),
    path("boats/ratings-<int:pk>.<table:extension>", views.own_rating_list, name="rating-list-own"),
    path("boats/declared.<table:extension>", views.declared_list, name="rating-list-declared"),
    path("boats/register.<table:extension>", views.whole_register, name="register-table"),
]
