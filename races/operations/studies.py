"""Starting a fairness report or a what-if, and making a draft of what a report proposes."""

from datetime import date
from decimal import Decimal
from functools import cache

import msgspec
from django.urls import reverse
from django.utils.translation import gettext as _

from handicap.club.jobs.progress import Progress
from handicap.club.jobs.queue import start_job
from handicap.club.models import Club, Job, User
from handicap.club.permissions import Permission
from handicap.club.saving.audit import operation
from handicap.messages import InputError
from handicap.rule.before_1963 import old_tcf
from handicap.rule.version import Rule
from handicap.toolkit.wording import day
from measurement.models import Certificate, RuleVersion
from measurement.rules.operations import save_rule_draft
from measurement.speed.operations import check_speeds
from races.fairness.report import make_report, predicted_tcfs, rerating
from races.fairness.what_if import OtherTcf, rescore_season
from races.models import Study


@operation(Permission.DRAFT_RULES)
def start_study(actor: User, season: int | None, under: str | RuleVersion = "") -> Job:
    study = Study(season=season)
    if isinstance(under, RuleVersion):
        study.under, study.draft_name, study.draft_parameters = Study.DRAFT, under.name, under.parameters
    else:
        study.under = under
    study.save()
    return start_job(actor, "study", study.get_absolute_url(), reverse("study-start"), pk=study.pk)


def carry_out_study(actor: User, progress: Progress, pk: int) -> None:
    study = Study.objects.get(pk=pk)
    if study.under in ("", Study.SPEED_MODEL):
        check_speeds(actor, progress)
    found = (
        rescore_season(study.season, _other_tcf(study), progress)
        if study.under
        else make_report(study.season, progress)
    )
    Study.objects.filter(pk=pk).update(result=msgspec.json.encode(found).decode())


def _other_tcf(study: Study) -> OtherTcf:
    if study.under == Study.SPEED_MODEL:
        predicted = predicted_tcfs()
        return lambda boat_pk, _number: predicted.get(boat_pk)
    if study.under == Study.DRAFT:
        rerated = rerating(msgspec.convert(study.draft_parameters, Rule))
        return lambda _boat_pk, number: rating.tcf if (rating := rerated(number)) else None

    @cache
    def before_1963(_boat_pk: int, number: str) -> Decimal:
        rating = Certificate.objects.get(number=number).rating
        return old_tcf(rating.boat.length_m, rating.sail_area_m2)

    return before_1963


@operation(Permission.DRAFT_RULES)
def draft_from_study(actor: User, study: Study) -> RuleVersion:
    fit = study.report.fit if study.result and not study.under else None
    if fit is None or fit.proposed is None:
        raise InputError("This study proposes no coefficients.")
    today = Club.current().today()
    values = {"day": day(study.made_at), "boats": fit.boats, "finishes": fit.finishes}
    version = RuleVersion(
        name=_("Fit of %(day)s") % values,
        effective_from=date(today.year + 1, 1, 1),
        notes=_("Fitted to %(finishes)s finishes of %(boats)s boats.") % values,
    )
    return save_rule_draft(actor, version, fit.proposed)
