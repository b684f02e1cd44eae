"""Loads a season's finishes for the estimates."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from functools import cache

from django.utils import timezone

from handicap.club.jobs.progress import Progress
from handicap.fairness.answers import RuleFit
from handicap.fairness.heats import Heat, Run
from handicap.fairness.own_rule_fit import fit_own_rule
from handicap.fairness.rule_fit import fit_rule
from handicap.fairness.sailed import sailed_ratings
from handicap.messages import InputError
from handicap.rule.formulas.model import FormulaRule, Working
from handicap.rule.formulas.working import work_out
from handicap.rule.tcf import Rating, rate
from handicap.rule.version import Rule
from handicap.vpp.conditions import MEDIUM, Course
from measurement.common.rating import as_inputs, known_sizes, rated
from measurement.models import Boat, Certificate, RuleVersion
from measurement.speed.candidates import candidates
from races.models import Entry, Finish, Fleet, Race
from races.models.events import certificate_key
from races.models.findings import BoatForm, FairnessReport
from races.models.results import Source
from races.ratings.arithmetic import speed_factor
from races.ratings.book import rating_in
from races.ratings.runs import current_p, telling_time
from races.studies.demo_bias import DEMO_DESCRIPTION
from races.studies.seasons import races_of

Raced = tuple[Run, str]  # with the number of her certificate, if she raced on one


def rerating(
    rule: Rule | FormulaRule, own_rule_pk: int | None = None
) -> Callable[[str], Rating | Working | None]:
    """What a certificate's boat gets under another rule or version. None if that cannot rate her."""

    @cache
    def rerated(number: str) -> Rating | Working | None:
        certificate = Certificate.objects.filter(number=number).first()
        try:
            return _rerated(certificate, rule, own_rule_pk) if certificate else None
        except InputError:
            return None

    return rerated


def _rerated(
    certificate: Certificate, rule: Rule | FormulaRule, own_rule_pk: int | None
) -> Rating | Working | None:
    """By its own sizes if it is under that rule, else by her measurement under it, else by those that fit."""
    rating, hers = certificate.rating, certificate.boat.measurements.filter(sail_plan=certificate.sail_plan)
    if isinstance(rule, Rule):
        if isinstance(rating, Rating):
            return rate(rating.boat, rule)
        measured = hers.filter(own_rule=None).first()
        return rated(measured, rule) if measured else None
    if isinstance(rating, Working) and certificate.own_rule_id == own_rule_pk:
        return work_out(rule, rating.inputs)
    if isinstance(rating, Rating) and not (own_rule_pk and hers.filter(own_rule=own_rule_pk).exists()):
        return work_out(rule, as_inputs(rating, rule, certificate.rule_version.rule))
    return work_out(
        rule, known_sizes(hers, own_rule_pk, rule, RuleVersion.in_force(timezone.localdate()).rule)
    )


def predicted_tcfs() -> dict[int, Decimal | None]:
    """By boat, from the speed checks that are up to date."""
    checked = candidates(Boat.objects.filter(speed_check__isnull=False))
    return {
        c.boat.pk: c.check.compared(Course.CIRCULAR)[MEDIUM].vpp_tcf
        for c in checked
        if c.check and c.is_current
    }


def make_report(season: int | None, progress: Progress, own_rule_pk: int | None = None) -> FairnessReport:
    version = RuleVersion.in_force(timezone.localdate(), own_rule_pk)
    rerated = rerating(version.definition, own_rule_pk)
    as_rated, under_the_rule, ratings, tcfs = [], [], {}, {}
    races = list(
        races_of(season)
        .exclude(method=Race.Method.PURSUIT)
        .select_related("rule_version")
        .order_by("date", "event_id", "number")
    )
    courses_of = cache(_Courses)
    for done, race in enumerate(races):
        if done % 20 == 0:
            progress(done, len(races))
        for raced in courses_of(race.event_id).sailed(race, certificate_key(own_rule_pk)):
            heat, certified = Heat(tuple(run for run, _number in raced), current_p(race), race.wind_force), []
            for run, number in raced:
                if rating := rerated(number):
                    certified.append(replace(run, rating=float(rating.in_band(race.wind_band))))
                    ratings[run.boat], tcfs[run.boat] = rating, number
            as_rated.append(heat)
            under_the_rule.append(replace(heat, runs=tuple(certified)))
    sailed, predicted = sailed_ratings(as_rated), {} if own_rule_pk else predicted_tcfs()
    issued = Certificate.objects.in_bulk(tcfs.values(), field_name="number")
    boats = [
        BoatForm(
            boat.pk,
            str(boat),
            sailed[key],
            issued[tcfs[key]].tcf if key in tcfs else None,
            predicted.get(boat.pk),
            _length_m(ratings.get(key)),
            boat.name,
        )
        for boat in Boat.objects.all()
        if (key := str(boat.pk)) in sailed and sailed[key].races
    ]
    boats.sort(key=lambda boat: boat.sailed.group)
    is_made_up = not own_rule_pk and races_of(season).filter(event__description=DEMO_DESCRIPTION).exists()
    return FairnessReport(version.name, tuple(boats), _fit(under_the_rule, ratings, version), is_made_up)


def _length_m(rating: Rating | Working | None) -> Decimal | None:
    return rating.boat.length_m if isinstance(rating, Rating) else None


def _fit(heats: list[Heat], ratings: dict[str, Rating | Working], version: RuleVersion) -> RuleFit | None:
    if version.own_rule_id:
        return fit_own_rule(
            heats, {k: r for k, r in ratings.items() if isinstance(r, Working)}, version.formulas
        )
    return fit_rule(heats, {k: r for k, r in ratings.items() if isinstance(r, Rating)}, version.rule)


# Their factors cannot be held against a TCF, so a boat without a certificate goes by her times alone.
ON_ANOTHER_SCALE = (Fleet.System.SW, Fleet.System.PHRF, Fleet.System.TIME_ON_DISTANCE)


class _Courses:
    """Each start may have had its own course, unless the event ranks all boats together."""

    def __init__(self, event_pk: int) -> None:
        self.entries = Entry.objects.filter(event=event_pk).in_bulk()
        self.fleets = Fleet.objects.filter(event=event_pk).in_bulk()
        self.is_shared = any(fleet.kind == Fleet.Kind.OVERALL for fleet in self.fleets.values())

    def sailed(self, race: Race, key: str) -> list[list[Raced]]:
        """`key` is that of the rule's certificates."""
        starts = {start.fleet_id: start for start in race.starts.all()}
        courses: dict[object, list[Raced]] = defaultdict(list)
        for finish in Finish.by_race_and_entry(race=race)[race.pk].values():
            entry = self.entries[finish.entry_id]
            fleet = self.fleets[entry.fleet_in(race.number)]
            elapsed_s = telling_time(finish, starts[fleet.pk])
            if not elapsed_s:
                continue
            kept = finish.kept_ratings
            club, own = kept.get(key), rating_in(fleet, kept)
            own = None if fleet.system in ON_ANOTHER_SCALE else own
            factor = club.value if club else own and speed_factor(own.value, fleet)
            number = club.reference if club and club.source is Source.CERTIFICATE else ""
            run = Run(str(entry.boat_id), elapsed_s, float(factor) if factor else None)
            course = starts[fleet.pk].counts_laps, starts[fleet.pk].distance_nm
            courses[course if self.is_shared else fleet.pk].append((run, number))
        return list(courses.values())
