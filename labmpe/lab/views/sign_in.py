from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.views import LoginView
from django.http import HttpResponse


class SignIn(LoginView):
    """The workbench signs in again over htmx, keeping what was typed: 204, or 401 with the reason."""

    template_name = "lab/sign_in.html"

    def form_valid(self, form: AuthenticationForm) -> HttpResponse:
        response = super().form_valid(form)
        return HttpResponse(status=204) if "HX-Request" in self.request.headers else response

    def form_invalid(self, form: AuthenticationForm) -> HttpResponse:
        if "HX-Request" in self.request.headers:
            return HttpResponse("That password is wrong.", status=401, content_type="text/plain")
        return super().form_invalid(form)
