"""The OpenAPI document, with the errors that each operation can answer."""

from typing import Any

from drf_spectacular.openapi import AutoSchema
from rest_framework.permissions import SAFE_METHODS

DETAIL = {"type": "object", "properties": {"detail": {"type": "string"}}, "required": ["detail"]}
REFUSAL = {
    "type": "object",
    "description": "The reasons under the name of each field, `non_field_errors` or `detail`.",
    "additionalProperties": {"type": ["array", "object", "string"]},
}
ERRORS = {
    "400": ("The request is refused, and nothing is saved.", REFUSAL),
    "401": ("The token is unknown or revoked, or one is needed.", DETAIL),
    "403": ("The roles of the token's holder do not allow this.", DETAIL),
    "404": ("The record or page does not exist, or is not shown to this caller.", DETAIL),
    "415": ("The body is not `application/json`.", DETAIL),
    "503": (
        "The database is busy or out of reach, or the disk is full. Try again after `Retry-After`.",
        DETAIL,
    ),
}


class SchemaWithErrors(AutoSchema):
    def get_operation(self, *args: Any, **options: Any) -> dict[str, Any] | None:
        operation = super().get_operation(*args, **options)
        if operation is None:
            return None
        places = {each["in"] for each in operation.get("parameters", ())}
        is_write = self.method not in SAFE_METHODS
        applies = {
            "400": is_write or "query" in places,
            "403": is_write or getattr(self.view, "reads", None) is not None,
            "404": bool(places & {"path", "query"}),
            "415": "requestBody" in operation,
        }
        for status, (description, schema) in ERRORS.items():
            if applies.get(status, True):
                answer = {"description": description, "content": {"application/json": {"schema": schema}}}
                operation["responses"].setdefault(status, answer)
        return operation
