import secrets

from django.db import models


def new_mark() -> str:
    return secrets.token_hex(8)


class Marked(models.Model):
    """What a phone names in its unsent actions. After a restore ids are given out again, but marks are not.

    Records from version 0.1 have an empty mark, so that their backup gives the same records each time.
    """

    mark = models.CharField(max_length=16, default=new_mark, editable=False)

    audit_omits = ("mark",)

    class Meta:
        abstract = True
