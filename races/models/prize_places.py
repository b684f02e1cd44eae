from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

MOST_PLACES = 50


class GivesPrizes(models.Model):
    """An event or a championship. It has a prize list without anything being set up."""

    prize_places = models.PositiveSmallIntegerField(
        _("prizes in each fleet"), default=3, validators=[MaxValueValidator(MOST_PLACES)]
    )

    class Meta:
        abstract = True
