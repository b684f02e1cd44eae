"""The committee says which prizes there are."""

from functools import partial

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.toolkit.edit_forms import edit_form
from handicap.toolkit.pages import confirm_removal, errors_on, form_page
from handicap.toolkit.wording import listed
from races.models import Prize, Trophy
from races.prizes import operations
from races.prizes.contests import find_contest, prizes_url
from races.prizes.forms import PrizeForm, PrizesForm, TrophyForm
from races.prizes.trophies import also_given_in
from races.prizes.winners import terms_of


@requires(Permission.RUN_RACES)
def edit_prizes(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    contest = find_contest(request, kind, pk)
    form = edit_form(request, partial(PrizesForm, contest=contest))
    if form.is_valid():
        if source := form.sources.get(form.cleaned_data.get("source", "")):
            count = len(operations.take_over_prizes(actor(request), contest, source))
            added = ngettext("%(count)s prize is taken over.", "%(count)s prizes are taken over.", count)
            messages.success(request, added % {"count": count})
        if "prize_places" in form.changed_data:
            operations.set_prize_places(actor(request), contest, form.cleaned_data["prize_places"])
            messages.success(request, _("Saved."))
        return redirect(prizes_url(contest, "prizes-new" if "add" in request.POST else "prizes"))
    return form_page(
        request,
        form,
        _("Prizes of %(event)s") % {"event": contest},
        prizes_url(contest),
        "races/prizes/prizes_form.html",
        prizes=[(prize, terms_of(prize, prize.fleet_name)) for prize in contest.prizes.all()],
    )


@requires(Permission.RUN_RACES)
def new_prize(request: HttpRequest, kind: str, pk: int) -> HttpResponse:
    prize = Prize()
    prize.contest = find_contest(request, kind, pk)
    return _prize_page(request, prize, _("Add a prize"))


@requires(Permission.RUN_RACES)
def edit_prize(request: HttpRequest, pk: int) -> HttpResponse:
    prize = get_object_or_404(Prize, pk=pk)
    return _prize_page(request, prize, prize.name, reverse("prize-remove", args=[pk]))


def _prize_page(request: HttpRequest, prize: Prize, title: str, remove: str = "") -> HttpResponse:
    form, contest = edit_form(request, partial(PrizeForm, instance=prize)), prize.contest
    if form.is_valid():
        with errors_on(form):
            operations.save_prize(actor(request), form.instance, form.cleaned_data["is_trophy"])
            messages.success(request, _("Saved."))
            if others := also_given_in(prize):
                twice = _(
                    "%(trophy)s is also given in %(others)s, in the same year. It then has two winners."
                )
                messages.warning(
                    request, twice % {"trophy": prize.name, "others": listed(list(map(str, others)))}
                )
            return redirect(prizes_url(contest, "prizes-edit"))
    back, template = prizes_url(contest, "prizes-edit"), "races/prizes/prize_form.html"
    return form_page(request, form, title, back, template, remove=remove, trophies=Trophy.objects.all())


@requires(Permission.RUN_RACES)
def delete_prize(request: HttpRequest, pk: int) -> HttpResponse:
    prize = get_object_or_404(Prize, pk=pk)
    remove = partial(operations.remove_prize, actor(request), prize)
    return confirm_removal(
        request, f"{prize} ({prize.contest})", remove, prizes_url(prize.contest, "prizes-edit")
    )


@requires(Permission.RUN_RACES)
def edit_trophy(request: HttpRequest, pk: int) -> HttpResponse:
    trophy = get_object_or_404(Trophy, pk=pk)
    title, form = trophy.name, edit_form(request, partial(TrophyForm, instance=trophy))
    if form.is_valid():
        with errors_on(form):
            operations.save_trophy(actor(request), form.instance)
            messages.success(request, _("Saved."))
            return redirect(trophy)
    return form_page(request, form, title, trophy.get_absolute_url())
