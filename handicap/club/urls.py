from django.contrib.auth.views import LoginView, LogoutView
from django.urls import path

from handicap.club.access import public
from handicap.club.forms import LoginForm
from handicap.club.views import accounts, audit_trail, club, health, imports, jobs

login = LoginView.as_view(template_name="club/login.html", authentication_form=LoginForm)

urlpatterns = [
    path("jobs/<int:pk>/", jobs.progress, name="job"),
    path("imports/<int:pk>/take-back/", imports.take_back, name="import-take-back"),
    path("healthz", health.healthz, name="healthz"),
    path("logo.png", club.logo, name="logo"),
    path("login/", public(login), name="login"),
    path("logout/", public(LogoutView.as_view()), name="logout"),
    path("password/", accounts.password, name="password"),
    path("tokens/", accounts.tokens, name="tokens"),
    path("tokens/<int:pk>/revoke/", accounts.revoke, name="token-revoke"),
    path("setup/<str:token>/", accounts.setup, name="setup"),
    path("welcome/<int:pk>/<str:token>/", accounts.welcome, name="welcome"),
    path("club/", club.club_settings, name="club"),
    path("club/people/", club.people, name="people"),
    path("club/people/new/", club.edit_person, name="person-new"),
    path("club/people/<int:pk>/", club.edit_person, name="person-edit"),
    path("club/people/<int:pk>/link/", club.password_link, name="person-link"),
    path("club/backup/", club.backup, name="club-backup"),
    path("club/audit/", audit_trail.audit_trail, name="audit"),
]
