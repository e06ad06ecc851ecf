from django.urls import path

from desk.team import joining, managing

TEAM = "elections/<uuid:election_id>/team/"

app_name = "team"
urlpatterns = [
    path(TEAM, managing.overview, name="team"),
    path(TEAM + "invite/", managing.invite, name="invite"),
    path(TEAM + "invitations/<uuid:invitation_id>/revoke/", managing.revoke, name="revoke"),
    path(TEAM + "<uuid:member_id>/", managing.member, name="member"),
    path(TEAM + "<uuid:member_id>/remove/", managing.remove, name="remove"),
    path("accounts/join/<str:secret>/", joining.join, name="join"),
]
