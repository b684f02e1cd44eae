from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers

from handicap.club.access.api import Readable
from handicap.club.jobs.progress import progress_of
from handicap.club.models import Job
from handicap.club.permissions import Permission
from handicap.toolkit.api.fields import RecordSerializer


class JobSerializer(RecordSerializer):
    done = serializers.SerializerMethodField()
    total = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["id", "kind", "state", "done", "total", "message", "created_at"]

    def to_representation(self, instance: Job) -> dict[str, Any]:
        self._done, self._total = progress_of(instance)  # asked once, so that both are of one moment
        return super().to_representation(instance)

    def get_done(self, job: Job) -> int:
        return self._done

    def get_total(self, job: Job) -> int:
        return self._total


class Jobs(Readable):
    """The long tasks that the token's holder started."""

    queryset = Job.objects.none()
    serializer_class = JobSerializer
    reads = Permission.USE_ACCOUNT

    def get_queryset(self) -> QuerySet[Job]:
        return Job.objects.filter(actor=self.actor).order_by("-id")
