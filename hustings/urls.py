from django.urls import include, path

from hustings.health import healthz

urlpatterns = [
    path("", include("ballots.urls")),
    path("api/", include("desk.api.urls")),
    path("accounts/", include("accounts.urls")),
    path("results/", include("results.urls")),
    path("healthz", healthz, name="healthz"),
    path("", include("desk.elections.urls")),
    path("", include("desk.roll.urls")),
    path("", include("desk.team.urls")),
]

handler400 = "hustings.error_pages.bad_request"
handler403 = "hustings.error_pages.forbidden"
handler404 = "hustings.error_pages.not_found"
handler500 = "hustings.error_pages.server_error"
