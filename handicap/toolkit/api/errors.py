"""A refusal comes back under the field that it names, as on the pages."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.views.defaults import page_not_found
from rest_framework.exceptions import NotFound, ParseError, ValidationError
from rest_framework.response import Response
from rest_framework.views import exception_handler

from handicap.messages import InputError
from handicap.toolkit.wording import translated


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, InputError):
        error = ValidationError({error.field or "non_field_errors": [translated(error.message)]})
    elif isinstance(error, RecursionError):
        error = ParseError()
    return exception_handler(error, context)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    """For an address that no resource has, a program gets JSON too."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": NotFound.default_detail}, status=404)
    return page_not_found(request, exception)
