from django.urls import path

from results import access
from results.dashboard import urls as dashboard
from results.proof import urls as proof

app_name = "results"
urlpatterns = [
    path("<uuid:election_id>/enter/", access.admit_voter, name="admit"),
    *dashboard.urlpatterns,
    *proof.urlpatterns,
]
