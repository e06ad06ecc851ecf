from django.urls import path

from results.dashboard import asking, views

_CONTEST = "<uuid:election_id>/contests/<uuid:contest_id>/"

urlpatterns = [
    path("<uuid:election_id>/", views.overview, name="overview"),
    path("<uuid:election_id>/report/", views.report, name="report"),
    path(_CONTEST, views.contest, name="contest"),
    path(_CONTEST + "ask/", asking.ask, name="ask"),
    path(_CONTEST + "successor/", asking.record_successor, name="successor"),
]
