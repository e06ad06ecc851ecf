from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.password_validation import validate_password
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts.models import User, account_address


def posted(request: HttpRequest) -> dict[str, Any]:
    """A form's `data` and `files`; neither, unless the request is a POST."""
    return {"data": request.POST, "files": request.FILES} if request.method == "POST" else {}


class AddressField(forms.EmailField):
    def __init__(self, *, autocomplete: str = "username", **kwargs: Any) -> None:
        widget = forms.EmailInput({"autocomplete": autocomplete, "spellcheck": "false"})
        super().__init__(label=_("Email address"), max_length=254, widget=widget, **kwargs)

    def to_python(self, value: Any) -> str:
        return account_address(super().to_python(value))


def _password(label: Any, autocomplete: str, help_text: Any = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": autocomplete})
    return forms.CharField(label=label, help_text=help_text, strip=False, max_length=1000, widget=widget)


def _name() -> forms.CharField:
    return forms.CharField(
        label=_("Your name"),
        help_text=_("Your team sees it, and an election's log shows it beside what you do."),
        max_length=200,
        widget=forms.TextInput({"autocomplete": "name", "dir": "auto"}),
    )


class SignInForm(AuthenticationForm):
    username = AddressField()
    error_messages = {"invalid_login": _("The email address or the password is wrong.")}


class NewPasswordForm(forms.Form):
    password = _password(
        _("New password"),
        "new-password",
        _("At least %d characters. Three or four unrelated words make a good one.")
        % settings.MIN_PASSWORD_LENGTH,
    )
    password_again = _password(_("The same password again"), "new-password")

    def __init__(self, *args: Any, user: User | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user

    def clean(self) -> None:
        given = self.cleaned_data
        if "password" not in given:
            return
        if given.get("password_again", given["password"]) != given["password"]:
            self.add_error("password_again", _("The two passwords differ. Type them again."))
        user = self.user or User(email=given.get("email", ""), name=given.get("name", ""))
        try:
            validate_password(given["password"], user)
        except forms.ValidationError as error:
            self.add_error("password", error)


class NewAccountForm(NewPasswordForm):
    name = _name()
    email = AddressField(help_text=_("You will sign in with it."))
    field_order = ["name", "email"]

    def __init__(self, *args: Any, fixed_address: str = "", **kwargs: Any) -> None:
        super().__init__(*args, initial={"email": fixed_address}, **kwargs)
        self.fields["email"].disabled = bool(fixed_address)
        self.fields["password"].label = _("Password")


class ChangePasswordForm(NewPasswordForm):
    current_password = _password(_("Current password"), "current-password")
    field_order = ["current_password"]

    def clean_current_password(self) -> None:
        if not (self.user and self.user.check_password(self.cleaned_data["current_password"])):
            raise forms.ValidationError(_("That is not your current password."))


class ForgottenForm(forms.Form):
    email = AddressField()


class NameForm(forms.Form):
    name = _name()


class TokenForm(forms.Form):
    name = forms.CharField(
        label=_("What is it for?"),
        help_text=_("A name to know it by later, such as “Membership database”."),
        max_length=100,
        widget=forms.TextInput({"autocomplete": "off", "dir": "auto"}),
    )
