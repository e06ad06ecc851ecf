from django.urls import include, path

from hustings.views import healthz

urlpatterns = [
    path("", include("ballots.urls")),
    path("", include("meetings.urls")),
    path("", include("nominations.urls")),
    path("api/", include("desk.api.urls")),
    path("accounts/", include("accounts.urls")),
    path("results/", include("results.urls")),
    path("server/", include("hustings.administration.urls")),
    path("help/", include("hustings.manual.urls")),
    path("healthz", healthz, name="healthz"),
    path("", include("desk.urls.elections")),
    path("", include("desk.urls.meetings")),
    path("", include("desk.urls.roll")),
    path("", include("desk.urls.team")),
]

handler400 = "hustings.views.bad_request"
handler403 = "hustings.views.forbidden"
handler404 = "hustings.views.not_found"
handler500 = "hustings.views.server_error"
