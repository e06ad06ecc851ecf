"""The part of a form that chooses a method and its options, built from the engine's own lists."""

from collections.abc import Collection, Mapping
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from counting.methods.registry import METHODS, Method
from counting.options.definitions import OPTIONS, Option
from counting.options.value_checks import read_share
from counting.wording.phrases import listed
from desk.forms.fields import ExplainedRadios

# These are asked outright. The rest have defaults that suit most, and are folded away.
PROMINENT = ("seats", "equal_ranks", "majority", "of")
OTHER = "other"

# The methods that most organisers want, each with the words in which by-laws ask for it.
USUAL_METHODS = {
    "stv": gettext_lazy(
        "Your rules name no method, or say “single transferable vote”, “alternative vote” or “instant "
        "runoff”. Voters rank the candidates."
    ),
    "ers97": gettext_lazy("Your rules say “in accordance with the Electoral Reform Society's rules”."),
    "block": gettext_lazy(
        "Your rules say “those with the most votes”, and members vote for up to as many as there are seats."
    ),
    "plurality": gettext_lazy(
        "Your rules say “first past the post”. One tick each, however many seats. It can ask for a majority, "
        "and a meeting then offers a runoff."
    ),
    "two-round": gettext_lazy(
        "Your rules ask for a majority, or else a runoff between the top two. Voters rank the candidates "
        "once, and there is no second vote."
    ),
}


class MethodRadios(ExplainedRadios):
    """The usual methods, with the rest folded away."""

    template_name = "desk/widgets/methods.html"

    def get_context(self, name: str, value: Any, attrs: Any) -> dict[str, Any]:
        context = super().get_context(name, value, attrs)
        options = [option for _group, found, _index in context["widget"]["optgroups"] for option in found]
        others = [option for option in options if option["value"] not in USUAL_METHODS]
        usual = [option for option in options if option not in others]
        context["widget"] |= {"usual": usual, "others": others, "is_other": value not in USUAL_METHODS}
        return context


class OptionsForm(forms.Form):
    """Every method's options are on the page. A script hides those that the chosen method does not take.

    A choice that also takes a typed value, such as a majority of 3/5, has a second field, NAME_other.
    """

    option_names: list[str]

    def add_options(self, options: Mapping[str, Any], *, without: Collection[str], **defaults: Any) -> None:
        """`defaults` replace the options' own, as a file's do."""
        methods = [METHODS[name] for name in dict.fromkeys([*USUAL_METHODS, *METHODS])]
        self.fields["method"] = forms.ChoiceField(
            label=_("Counting method"),
            help_text=_("What do your rules say?"),
            choices=[(method.name, method.title) for method in methods],
            widget=MethodRadios({method.name: method.description for method in methods} | USUAL_METHODS),
            initial=options.get("method", "stv"),
        )
        offered = [each for each in OPTIONS.values() if each.name not in without]
        simple = [each for each in offered if each.kind not in ("groups", "name", "names")]
        self.option_names = [option.name for option in simple]
        self._defaults = {each.name: defaults.get(each.name) or each.default for each in simple}
        for option in simple:
            choices = self.choices_of(option)
            initial = options.get(option.name, None if option.kind == "seed" else self._defaults[option.name])
            self.fields[option.name] = _field(option, choices)
            if option.also:
                typed, initial = ("", initial) if initial in choices else (initial, OTHER)
                self.fields[f"{option.name}_{OTHER}"] = _other_field(option, typed)
            self.fields[option.name].initial = initial

    def choices_of(self, option: Option) -> dict[str, Any]:
        other = {"share": _("Another share"), "number": _("A number of votes")}
        return {**option.choices, **({OTHER: other[option.also]} if option.also else {})}

    @property
    def method(self) -> Method:
        return METHODS.get(self["method"].value(), METHODS["stv"])

    def methods_taking(self, name: str) -> list[Method]:
        """The methods to which a field applies."""
        name = name.removesuffix(f"_{OTHER}")
        # ERS97's booklet says what becomes of a misnumbered paper.
        return [
            method
            for method in METHODS.values()
            if name not in OPTIONS or (name in method.options and (method.name, name) != ("ers97", "repair"))
        ]

    def prominent(self) -> list[str]:
        """The fields that are asked outright."""
        return [name for name in self.option_names if name in PROMINENT and name in self.method.options]

    def foldable(self) -> list[str]:
        """The fields that are folded away, unless they are prominent."""
        return ["method", *self.option_names]

    def layout(self) -> dict[str, Any]:
        """For desk/contests/options.html."""
        folded = [name for name in self.foldable() if name not in self.prominent()]
        unfolded = any(name.removesuffix(f"_{OTHER}") in folded for name in self.errors)
        return {"prominent": self._rows(self.prominent()), "folded": self._rows(folded), "unfolded": unfolded}

    def reserving_methods(self) -> list[str]:
        return [method.name for method in self.methods_taking("groups")]

    def unreserving_methods(self) -> list[str]:
        return [name for name, method in METHODS.items() if "groups" not in method.options]

    def _rows(self, names: list[str]) -> list[dict[str, Any]]:
        rows = []
        for name in (each for main in names for each in (main, f"{main}_{OTHER}") if each in self.fields):
            methods = self.methods_taking(name)
            titles = listed(each.title for each in methods) if self.method not in methods else ""
            rows.append({"field": self[name], "methods": [each.name for each in methods], "only_for": titles})
        return rows

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name in self.option_names:
            if OPTIONS[name].also:
                self._take_other(name)
            if self.method not in self.methods_taking(name) and self._is_set(name):
                text = _("%s does not use this. Clear it, or choose another method.")
                self.add_error(name, text % self.method.title)
        if "seats" in self.method.options and self.cleaned_data.get("seats", 1) is None:
            self.add_error("seats", _("Enter how many are to be elected."))
        return self.cleaned_data

    def options(self) -> dict[str, Any]:
        """The method, its seats, and each option that differs from its default."""
        taken = [name for name in self.option_names if name in self.method.options]
        chosen = {
            name: self.cleaned_data.get(name) for name in taken if name == "seats" or self._is_set(name)
        }
        return {"method": self.method.name, **chosen}

    def _take_other(self, name: str) -> None:
        other = f"{name}_{OTHER}"
        typed = self.cleaned_data.get(other)
        if self.cleaned_data.get(name) == OTHER:
            self.cleaned_data[name] = typed
            if typed in (None, "") and other not in self.errors:
                self.add_error(other, _("Fill this in, or make another choice above."))
        elif typed not in (None, "", self.fields[other].initial):
            label = self.choices_of(OPTIONS[name])[OTHER]
            self.add_error(other, _('To use this, choose "%s" above. Otherwise clear it.') % label)

    def _is_set(self, name: str) -> bool:
        value = self.cleaned_data.get(name)
        return value not in (None, "") and value != self._defaults[name]


def _is_share(text: str) -> None:
    if read_share(text) is None:
        raise forms.ValidationError(
            _("Enter a fraction such as 3/5, or a percentage with its sign, such as 60%.")
        )


def _other_field(option: Option, initial: Any) -> forms.Field:
    common: dict[str, Any] = {"required": False, "initial": initial}
    if option.also == "share":
        hint = _("The least that will do, such as 3/5 or 60%.")
        return forms.CharField(
            label=_("Share"), help_text=hint, max_length=20, validators=[_is_share], **common
        )
    return forms.FloatField(label=_("Number of votes"), min_value=0, max_value=option.maximum, **common)


def _field(option: Option, choices: Mapping[str, Any]) -> forms.Field:
    common: dict[str, Any] = {"label": option.label, "help_text": option.help, "required": False}
    limits: dict[str, Any] = {"min_value": option.minimum, "max_value": option.maximum}
    match option.kind:
        case "flag":
            return forms.BooleanField(**common)
        case "choice":
            return forms.ChoiceField(choices=list(choices.items()), widget=forms.RadioSelect, **common)
        case "integer":
            return forms.IntegerField(**limits, **common)
        case "number":
            return forms.FloatField(**limits, **common)
        case _:
            return forms.CharField(max_length=200, **common)
