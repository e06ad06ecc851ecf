from django.urls import URLPattern, URLResolver, include, path

from desk.urls import nominations
from desk.views import (
    candidates,
    contest_list,
    contests,
    count_file,
    deadline,
    documents,
    election_settings,
    home,
    lifecycle,
    organisation,
    overview,
)

one_election: list[URLPattern | URLResolver] = [
    path("", overview.overview, name="overview"),
    path("live/", overview.live, name="live"),
    path("log/", overview.log, name="log"),
    path("trial-invitation/", overview.send_trial, name="send_trial"),
    path("example-vote/", home.vote_in_example, name="vote_in_example"),
    path("copy/", home.copy, name="copy"),
    path("settings/", election_settings.summary, name="settings"),
    path("introduction/", documents.introduction, name="introduction"),
    path("organisation/", organisation.change, name="organisation"),
    path("settings/<slug:subject>/", election_settings.change, name="setting"),
    path("open/", lifecycle.open_voting, name="open"),
    path("extend/", deadline.extend, name="extend"),
    path("bring-forward/", deadline.bring_forward, name="bring_forward"),
    path("close/", lifecycle.close, name="close"),
    path("cancel/", lifecycle.cancel, name="cancel"),
    path("delete/", lifecycle.delete, name="delete"),
    path("nominations/", include(nominations.urlpatterns)),
    path("contests/new/", contests.add, name="add_contest"),
    path("contests/paste/", contest_list.to_draft, name="paste_contests"),
    path("contests/<uuid:contest_id>/", contests.change, name="contest"),
    path("contests/<uuid:contest_id>/document/", documents.of_contest, name="contest_document"),
    path("contests/<uuid:contest_id>/groups/", contests.groups, name="groups"),
    path("contests/<uuid:contest_id>/mend/<slug:code>/", contests.mend, name="mend"),
    path("contests/<uuid:contest_id>/move/", contests.move, name="move_contest"),
    path("contests/<uuid:contest_id>/remove/", contests.remove, name="remove_contest"),
    path("contests/<uuid:contest_id>/candidates/", candidates.candidate_list, name="candidates"),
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
    path("count/", count_file.upload, name="upload"),
    path("count/<uuid:upload_id>/layout/", count_file.change_layout, name="upload_layout"),
    path("count/<uuid:upload_id>/<int:number>/", count_file.check_and_count, name="preview_upload"),
]
