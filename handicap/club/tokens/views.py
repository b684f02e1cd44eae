from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from handicap.club.access.guards import actor, requires
from handicap.club.permissions import Permission
from handicap.club.tokens.forms import TokenForm
from handicap.club.tokens.operations import make_token, revocable_tokens, revoke_token
from handicap.toolkit.pages import posted


@requires(Permission.USE_ACCOUNT)
def tokens(request: HttpRequest) -> HttpResponse:
    form, secret = TokenForm(posted(request)), ""
    if form.is_valid():
        form, secret = TokenForm(), make_token(actor(request), form.cleaned_data["name"])
    listed = revocable_tokens(actor(request)).select_related("user")
    return render(request, "club/tokens/tokens.html", {"form": form, "secret": secret, "tokens": listed})


@requires(Permission.USE_ACCOUNT)
@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    revoke_token(actor(request), pk)
    return redirect("tokens")
