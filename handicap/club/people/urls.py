from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from handicap.club.access.guards import public
from handicap.club.people import views
from handicap.club.people.forms import LoginForm

login = LoginView.as_view(template_name="club/people/login.html", authentication_form=LoginForm)

urlpatterns = [
    path("login/", public(login), name="login"),
    path("logout/", public(LogoutView.as_view()), name="logout"),
    path("password/", views.password, name="password"),
    path("welcome/<int:pk>/<str:token>/", views.welcome, name="welcome"),
    path("club/people/", views.people, name="people"),
    path("club/people/new/", views.edit_person, name="person-new"),
    path("club/people/<int:pk>/", views.edit_person, name="person-edit"),
    path("club/people/<int:pk>/link/", views.password_link, name="person-link"),
]
