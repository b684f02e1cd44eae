import pytest
from django.core.exceptions import PermissionDenied
from django.db import OperationalError, connection

from handicap.club.models import AuditEntry
from measurement.models import Boat
from tests.builders import boat, certify


def test_the_audit_trail_holds_no_password_hash(measurer):
    assert measurer.password not in str(list(AuditEntry.objects.values()))
    assert AuditEntry.objects.first().after == {"password": "•••"}


def test_a_write_fails_together_with_its_audit_row(admin):
    def refuse_audit_rows(execute, sql, *rest):
        if "INSERT" in sql and "auditentry" in sql:
            raise OperationalError("disk full")
        return execute(sql, *rest)

    with connection.execute_wrapper(refuse_audit_rows), pytest.raises(OperationalError):
        boat(admin, "A 1")
    assert not Boat.objects.exists()


def test_an_operation_checks_the_role_itself(committee):
    with pytest.raises(PermissionDenied):
        certify(committee, boat(committee, "A 1"))
