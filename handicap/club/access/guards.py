"""Every view declares who may see it, with `public` or `requires`."""

import unicodedata
from collections.abc import Callable
from functools import partial, wraps
from typing import Any

from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponseBase
from django.utils.cache import add_never_cache_headers
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.club.saving.sent_forms import save_once

View = Callable[..., HttpResponseBase]


def may(request: HttpRequest, permission: Permission) -> bool:
    user = getattr(request, "user", None)  # a request for an unknown host is refused before it has one
    return isinstance(user, User) and user.may(permission)


def actor(request: HttpRequest) -> User:
    if not isinstance(request.user, User):
        raise PermissionDenied
    return request.user


def public(view: View) -> View:
    view.__dict__["permission"] = None
    return view


def requires(permission: Permission, *, saves_form: bool = True) -> Callable[[View], View]:
    """A post holds up other writers while it lasts. One that only shows or fetches sets `saves_form` off."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path())
            if not may(request, permission):
                raise PermissionDenied
            respond = partial(view, request, *args, **kwargs)
            response = save_once(request, respond) if request.method == "POST" and saves_form else respond()
            add_never_cache_headers(response)
            return response

        guarded.__dict__["permission"] = permission
        return guarded

    return decorate


def typed_user_name(request: HttpRequest, credentials: dict[str, str] | None) -> str:
    """As the login reads it, so that another spelling buys no more attempts."""
    typed = (credentials or {}).get("username") or request.POST.get("username", "")
    return unicodedata.normalize("NFKC", typed).replace("\0", "").strip().lower()[:100]


def shared(view: View) -> View:
    """For a public page that everyone refreshes at once: the server may reuse it for a moment."""
    view.__dict__["is_shared"] = True
    return public(view)


class ByRole(BasePermission):
    """A view names the permission that `reads` (None for everyone) and the one that `writes`."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if request.method in SAFE_METHODS:
            return view.reads is None or may(request, view.reads)
        if getattr(view, "action", None) in getattr(view, "open_actions", ()):
            return True
        return view.writes is not None and may(request, view.writes)
