from django.urls import include, path

from desk.elections import home, overview, settings, stages
from desk.elections.contests import candidates
from desk.elections.contests import views as contests
from desk.elections.files import views as files

one_election = [
    path("", overview.overview, name="overview"),
    path("live/", overview.live, name="live"),
    path("log/", overview.log, name="log"),
    path("trial-invitation/", overview.send_trial, name="send_trial"),
    path("example-vote/", home.vote_in_example, name="vote_in_example"),
    path("copy/", home.copy, name="copy"),
    path("settings/", settings.summary, name="settings"),
    path("settings/<slug:subject>/", settings.change, name="setting"),
    path("open/", stages.open_voting, name="open"),
    path("extend/", stages.extend, name="extend"),
    path("close/", stages.close, name="close"),
    path("cancel/", stages.cancel, name="cancel"),
    path("delete/", stages.delete, name="delete"),
    path("contests/new/", contests.add, name="add_contest"),
    path("contests/<uuid:contest_id>/", contests.change, name="contest"),
    path("contests/<uuid:contest_id>/groups/", contests.groups, name="groups"),
    path("contests/<uuid:contest_id>/move/", contests.move, name="move_contest"),
    path("contests/<uuid:contest_id>/remove/", contests.remove, name="remove_contest"),
    path("contests/<uuid:contest_id>/candidates/", candidates.listing, name="candidates"),
    path("candidates/<uuid:candidate_id>/", candidates.change, name="candidate"),
    path("candidates/<uuid:candidate_id>/spelling/", candidates.respell, name="respell"),
    path("candidates/<uuid:candidate_id>/withdraw/", candidates.withdraw, name="withdraw"),
]

app_name = "desk"
urlpatterns = [
    path("", home.home, name="home"),
    path("elections/new/", home.new, name="new"),
    path("elections/example/", home.start_example, name="example"),
    path("elections/<uuid:election_id>/", include(one_election)),
    path("count/", files.upload, name="upload"),
    path("count/<uuid:upload_id>/<int:number>/", files.check_and_count, name="preview_upload"),
]
