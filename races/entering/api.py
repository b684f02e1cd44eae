from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import Throttled
from rest_framework.request import Request
from rest_framework.response import Response

from handicap.club.access.api import Readable
from handicap.club.access.strangers import WAIT_S, Flood, new_token, refuse_flood, sender_of
from handicap.club.permissions import Permission
from handicap.toolkit.api.fields import KeyField, RecordSerializer
from handicap.toolkit.api.filters import Filters
from handicap.toolkit.pages import absolute_url
from handicap.toolkit.wording import translated
from races.entering import operations
from races.entering.asking import REQUEST, as_it_stands, ask_to_enter
from races.entering.validity import validity_of
from races.models import EntryRequest, Event

TYPED = ["fleet", "sail_number", "name", "sail_plan", "helm", "club", "email", "phone"]


class AskSerializer(RecordSerializer):
    event = KeyField(queryset=Event.objects.filter(is_public=True))

    class Meta:
        model = EntryRequest
        fields = ["event", *TYPED, "remark"]


class ApplicationSerializer(RecordSerializer):
    link = serializers.SerializerMethodField(help_text="The sailor's private page.")

    class Meta:
        model = EntryRequest
        read_only_fields = ["id", "event", "remark", "received_at", "state", "is_changed", "revision"]
        fields = [*read_only_fields, "boat", *TYPED, "is_paid", "answer", "link"]

    def get_link(self, asked: EntryRequest) -> str:
        return absolute_url(self.context["request"], asked.get_absolute_url())


class ReceiptSerializer(ApplicationSerializer):
    has_valid_rating = serializers.SerializerMethodField(
        help_text="For every race that is still to be sailed."
    )

    class Meta(ApplicationSerializer.Meta):
        fields = [*ApplicationSerializer.Meta.fields, "has_valid_rating"]

    def get_has_valid_rating(self, asked: EntryRequest) -> bool:
        validity = validity_of(asked)
        return validity is not None and validity.is_valid


class DeclineSerializer(serializers.Serializer[Any]):
    revision = serializers.IntegerField(
        source="seen", required=False, help_text="Refuses if it was changed or answered since."
    )


class AcceptSerializer(DeclineSerializer):
    as_new_boat = serializers.BooleanField(
        required=False, help_text="Although the register has her sail number under another name."
    )


class EntryRequests(Readable):
    queryset = EntryRequest.objects.order_by("id")
    serializer_class, filterset_class = ApplicationSerializer, Filters.on(EntryRequest, "event", "state")
    reads = writes = Permission.RUN_RACES
    open_actions = ("create",)

    @extend_schema(request=AskSerializer, responses={201: ReceiptSerializer, 429: None}, auth=[])
    def create(self, request: Request) -> Response:
        """Needs no token. Give `email` or `phone`; `fleet` only if the event has several."""
        sender = sender_of(request)
        try:
            refuse_flood(sender, REQUEST)  # before the work of checking it
            asked = ask_to_enter(sender, EntryRequest(**self.given(AskSerializer), token=new_token()))
        except Flood as flood:
            raise Throttled(WAIT_S, translated(flood.message)) from None
        return Response(ReceiptSerializer(asked, context={"request": request}).data, 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        asked = as_it_stands(self.get_object())
        changes = self.get_serializer(asked, data=request.data, partial=True)
        changes.is_valid(raise_exception=True)
        for name, value in changes.validated_data.items():
            setattr(asked, name, value)
        return self.reply(operations.amend_request(self.actor, asked))

    @extend_schema(request=AcceptSerializer)
    @action(["post"], detail=True)
    def accept(self, request: Request, pk: str) -> Response:
        """Enters her, and registers a new boat. Also carries out a change or a withdrawal."""
        return self.reply(
            operations.accept_request(self.actor, self.get_object(), **self.given(AcceptSerializer))
        )

    @extend_schema(request=DeclineSerializer)
    @action(["post"], detail=True)
    def decline(self, request: Request, pk: str) -> Response:
        return self.reply(
            operations.decline_request(self.actor, self.get_object(), **self.given(DeclineSerializer))
        )
