"""Resources that write through the same operations as the pages."""

from collections.abc import Callable
from typing import Any

from django.db import models
from rest_framework import mixins, serializers, viewsets
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.guards import actor
from handicap.club.models import User
from handicap.club.permissions import Permission
from handicap.toolkit.writing import writing


class Resource(viewsets.GenericViewSet[Any]):
    reads: Permission | None = None
    writes: Permission | None = None
    open_actions: tuple[str, ...] = ()  # for strangers, who take the lock only through `writing_for`
    lookup_value_regex = "[0-9]{1,18}"
    http_method_names = ["get", "head", "post", "patch", "delete"]

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        """A permitted write reads its record in its own transaction, so that it undoes nobody's change."""
        super().initial(request, *args, **kwargs)
        method = (request.method or "").lower()
        if (
            request.method not in SAFE_METHODS
            and hasattr(self, method)
            and self.action not in self.open_actions
        ):
            setattr(self, method, writing()(getattr(self, method)))

    @property
    def actor(self) -> User:
        return actor(self.request)

    def given(self, serializer: type[serializers.Serializer[Any]]) -> dict[str, Any]:
        checked = serializer(data=self.request.data)
        checked.is_valid(raise_exception=True)
        return dict(checked.validated_data)

    def reply(self, record: models.Model, status: int = 200) -> Response:
        """As it is now stored."""
        return Response(self.get_serializer(self.get_queryset().get(pk=record.pk)).data, status)


class Readable(mixins.RetrieveModelMixin, mixins.ListModelMixin, Resource):
    pass


class Writable(Readable, mixins.DestroyModelMixin):
    """A subclass names its operations: `save_with`, or its own `save`, and `remove_with`."""

    save_with: Callable[[User, Any], Any]
    remove_with: Callable[[User, Any], None]
    related: tuple[str, ...] = ()  # given to `save` apart, not set on the record

    def create(self, request: Request) -> Response:
        return self._write(None, 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        return self._write(self.get_object(), 200)

    def perform_destroy(self, instance: models.Model) -> None:
        self.remove_with(self.actor, instance)

    def save(self, record: Any, related: dict[str, Any]) -> None:
        self.save_with(self.actor, record)

    def _write(self, record: models.Model | None, status: int) -> Response:
        serializer = self.get_serializer(record, data=self.request.data, partial=record is not None)
        serializer.is_valid(raise_exception=True)
        values = dict(serializer.validated_data)
        related = {name: values.pop(name) for name in self.related if name in values}
        record = record or self.get_queryset().model()
        for name, value in values.items():
            setattr(record, name, value)
        self.save(record, related)
        return self.reply(record, status)
