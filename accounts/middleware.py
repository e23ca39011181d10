"""Pages in place of bare refusals, for a dead link and for an account that is not ready to act."""

from django.http import HttpRequest, HttpResponse, HttpResponseRedirect
from django.shortcuts import render
from django.utils.deprecation import MiddlewareMixin

from accounts.acting import AccountNotReady
from accounts.links import DeadLink


class AccountErrorMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, exception: Exception) -> HttpResponse | None:
        if isinstance(exception, AccountNotReady):
            return HttpResponseRedirect(exception.way_on)
        if isinstance(exception, DeadLink):
            return render(request, "accounts/dead_link.html", status=404)
        return None
