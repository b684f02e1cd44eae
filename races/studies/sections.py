"""A study as sections of text, charts and tables, for its page and its PDF alike."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import groupby
from operator import itemgetter

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from handicap.exact import round_half_up
from handicap.fairness.answers import Answer, Coefficient, Effect, Question, RuleFit
from handicap.rule.version import Rule
from handicap.toolkit.charts import Chart
from handicap.toolkit.wording import figure, own_words
from measurement.common.working import type_name
from measurement.speed.sentences import NOTHING, seconds
from races.models import Study
from races.models.findings import BoatForm, ChangedBoat, FairnessReport, WhatIf
from races.studies.charts import interval_chart, length_chart

BOAT_GROUPS = ("type", "open", "propeller", "choice", "has")


@dataclass(frozen=True)
class Section:
    heading: str
    paragraphs: Sequence[str] = ()
    charts: Sequence[tuple[Chart, str]] = ()  # with its caption
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = field(default_factory=list)


def sections_of(study: Study, rows: slice = slice(None)) -> list[Section]:
    """`rows` is the part of the boats' rows that is wanted."""
    return _what_if(study.what_if, rows) if study.under else _report(study.report, rows)


def boat_rows_in(study: Study) -> int:
    return sum(len(fleet.boats) for fleet in study.what_if.fleets) if study.under else len(study.report.boats)


def _report(report: FairnessReport, rows: slice) -> list[Section]:
    fit, boats = report.fit, [_boats(report.boats, rows)] if report.boats else []
    if fit is None or not (fit.proposed or any(question.labels for question in fit.questions)):
        too_few = _("Too few boats with a certificate have raced each other to say anything about the rule.")
        return [Section(_("In short"), [too_few]), *boats]
    rule = fit.proposed
    names = [_topic(question, rule) for question in fit.questions]
    header = ("", _("Seconds per hour"), _("90%% interval") % {}, _("Finding"))
    caption = _("Seconds per hour, with 90%% intervals") % {}
    by_length = _("Each boat’s lead on her TCF in seconds per hour, by length in metres")
    overall, by_wind = [q.overall for q in fit.questions], [q.per_wind_force for q in fit.questions]
    return [
        Section(_("In short"), _summary(report, fit, names)),
        Section(
            _("Whom does the rule favour?"),
            [
                _(
                    "Each group is set against all other boats. Above zero, it sails faster than its TCF "
                    "says. Groups overlap, so two rows can show one cause."
                )
            ],
            [
                *(
                    [(interval_chart(names, overall), caption)]
                    if any(e.low is not None for e in overall)
                    else []
                ),
                *([(length_chart(report.boats, fit), by_length)] if rule else []),
            ],
            header,
            [
                _effect_row(name, effect, _("Favoured"), _("Penalised"))
                for name, effect in zip(names, overall, strict=True)
            ],
        ),
        Section(
            _("Does that change with the wind?"),
            [
                _(
                    "The change for each force more on the Beaufort scale. Only races with a recorded wind "
                    "force count."
                )
            ],
            (),
            header,
            [
                _effect_row(name, effect, _("Gains in wind"), _("Loses in wind"))
                for name, effect in zip(names, by_wind, strict=True)
            ],
        ),
        *([_coefficients(fit, rule)] if rule else []),
        *boats,
    ]


def _coefficients(fit: RuleFit, rule: Rule) -> Section:
    return Section(
        _("Coefficients"),
        [
            _(
                "The proposal is drawn towards the present values, the more so where the results say "
                "little. The interval is what the results say without that pull."
            ),
            _("The commonest type (%(type)s) keeps its correction, and d keeps the mean TCF where it is.")
            % {"type": type_name(fit.reference_group, rule)},
        ],
        (),
        ("", _("Now"), _("Proposed"), _("90%% interval") % {}),
        [_coefficient_row(each, rule) for each in fit.coefficients],
    )


def _summary(report: FairnessReport, fit: RuleFit, names: Sequence[str]) -> list[str]:
    def named(answer: Answer) -> str:
        return "; ".join(
            name for name, q in zip(names, fit.questions, strict=True) if q.overall.answer is answer
        )

    counts = {"boats": fit.boats, "finishes": fit.finishes, "heats": fit.heats, "rule": report.rule_name}
    said = [
        _("%(finishes)s finishes of %(boats)s boats in %(heats)s starts, against the rule %(rule)s.") % counts
    ]
    for answer, sentence in (
        (Answer.FAVOURED, _("The rule seems to favour: %(names)s.")),
        (Answer.PENALISED, _("The rule seems hard on: %(names)s.")),
        (Answer.NOTHING_FOUND, _("No bias was found for: %(names)s.")),
        (Answer.CANNOT_TELL, _("The results cannot tell for: %(names)s.")),
    ):
        said += [sentence % {"names": named(answer)}] if named(answer) else []
    return [
        *said,
        _(
            "Results include the crews’ skill: a type that attracts the best sailors looks favoured. And "
            "even under a fair rule, about one question in ten shows a bias by chance."
        ),
    ]


def _topic(question: Question, rule: Rule | None) -> str:
    own = ": ".join(map(own_words, question.labels))
    names = {
        "choice": own,
        "has": _("With %(input)s") % {"input": own},
        "more": _("%(input)s 10%% larger") % {"input": own},
        "type": capfirst(type_name(question.group, rule)) if question.group else "",
        "length": _("A metre more length"),
        "sail": _("One more of Z/B"),
        "open": _("Open boats"),
        "propeller": _("With a propeller"),
    }
    return (
        f"{names[question.topic]} ({question.boats})"
        if question.topic in BOAT_GROUPS
        else names[question.topic]
    )


def _span(low: str, high: str) -> str:
    return f"{low}\N{NO-BREAK SPACE}… {high}"


def _effect_row(name: str, effect: Effect, above: str, below: str) -> list[str]:
    words = dict(zip(Answer, (above, below, _("No bias found"), _("Cannot tell")), strict=True))
    interval = NOTHING if effect.seconds is None else _span(seconds(effect.low), seconds(effect.high))
    return [name, seconds(effect.seconds), interval, words[effect.answer]]


def _coefficient_row(each: Coefficient, rule: Rule) -> list[str]:
    names = {
        "open_boat": _("k, open boat"),
        "two_blades": _("s, two blades"),
        "three_or_four_blades": _("s, three or four blades"),
    }
    name = f"t, {type_name(each.group, rule)}" if each.group else names.get(each.name, each.name)
    unknown = NOTHING if each.name == "d" else _("Cannot tell")
    interval = unknown if each.low is None else _span(figure(each.low), figure(each.high))
    return [name, figure(each.present), figure(each.proposed), interval]


def as_tcf(value: Decimal | None) -> str:
    return NOTHING if value is None else figure(round_half_up(value, 3))


def _boats(boats: Sequence[BoatForm], part: slice) -> Section:
    apart = len({boat.sailed.group for boat in boats}) > 1
    said = [
        _(
            "The rating that each boat has sailed to includes her crew’s skill. Recent races count most, "
            "and a grounding or a drifter counts little."
        )
    ]
    said += [_("Boats of different groups never met, so their figures cannot be compared.")] if apart else []
    header = [
        _("Boat"),
        _("Sailed to"),
        _("90%% interval") % {},
        _("Certificate"),
        _("Speed model"),
        _("Races"),
    ]
    rows = [
        [
            b.name,
            as_tcf(b.sailed.suggested),
            _span(as_tcf(b.sailed.low), as_tcf(b.sailed.high)),
            figure(b.tcf) or NOTHING,
            as_tcf(b.vpp_tcf),
            str(b.sailed.races),
            *([str(b.sailed.group)] if apart else []),
        ]
        for b in boats[part]
    ]
    return Section(_("Boat by boat"), said, (), [*header, *([_("Group")] if apart else [])], rows)


def _what_if(what_if: WhatIf, rows: slice) -> list[Section]:
    boats = [boat for fleet in what_if.fleets for boat in fleet.boats]
    counts = {
        "ranks": sum(b.rank[0] != b.rank[1] for b in boats),
        "boats": len(boats),
        "places": sum(len(b.places) for b in boats),
    }
    said = [
        _(
            "Of %(boats)s ranks in the standings, %(ranks)s would change. Places in races that would "
            "change: %(places)s."
        )
        % counts,
        _("Only fleets that are scored on TCF are shown. Nothing official has changed."),
    ]
    said += (
        [_("* She keeps the rating that she raced on, as no other could be worked out.")]
        if any(b.keeps_rating for b in boats)
        else []
    )
    if what_if.unrated_fleets:
        said.append(
            _("Fleets under another rule are left out if a boat in them lacks the sizes for this one.")
        )
    if what_if.hidden_fleets:
        said.append(_("Events that are not public are left out. The race committee can see those."))
    header = (_("Boat"), _("Rank"), _("TCF"), _("Net"), _("Places that change"))
    listed = [(index, boat) for index, fleet in enumerate(what_if.fleets) for boat in fleet.boats][rows]
    tables = [
        Section(what_if.fleets[index].name, (), (), header, [_changed_row(boat) for _index, boat in own])
        for index, own in groupby(listed, key=itemgetter(0))
    ]
    return [Section(_("In short"), said), *tables]


def _changed_row(boat: ChangedBoat) -> list[str]:
    def change(before: object, after: object) -> str:
        return f"{before}" if before == after else f"{before}\N{NO-BREAK SPACE}→\N{NO-BREAK SPACE}{after}"

    race = _("R%(number)s")
    places = (
        f"{race % {'number': n}}:\N{NO-BREAK SPACE}{change(old or NOTHING, new or NOTHING)}"
        for n, old, new in boat.places
    )
    tcf = change(*(figure(value) or NOTHING for value in boat.tcf)) + "*" * boat.keeps_rating
    return [
        boat.name,
        change(*boat.rank),
        tcf,
        change(*(figure(net, 0) for net in boat.net)),
        ", ".join(places),
    ]
