from django.urls import URLPattern, URLResolver, include, path

from desk.views import contest_list
from desk.views.meetings import chair, door, preparation, record

_one_vote = [
    path("", preparation.vote_page, name="vote"),
    path("move/", preparation.move_vote, name="move_vote"),
    path("voters/", preparation.choose_voters, name="choose_voters"),
    path("remove/", preparation.remove_vote, name="remove_vote"),
    path("open/", chair.open_vote, name="open_vote"),
    path("close/", chair.close_vote, name="close_vote"),
    path("cancel/", chair.cancel_vote, name="cancel_vote"),
    path("again/", chair.take_again, name="take_again"),
    path("papers/", chair.count_papers, name="count_papers"),
    path("papers/<uuid:voter_id>/", door.hand_out_paper, name="hand_out"),
    path("tie/", chair.decide_tie, name="decide_tie"),
    path("show/", chair.show, name="show_vote"),
]
_one_meeting: list[URLPattern | URLResolver] = [
    path("", chair.chair, name="chair"),
    path("settings/", preparation.settings, name="settings"),
    path("codes/", preparation.renew_codes, name="renew_codes"),
    path("invite/", preparation.invite, name="invite"),
    path("open/", chair.open_meeting, name="open"),
    path("close/", chair.close_meeting, name="close"),
    path("motion/", chair.put_motion, name="motion"),
    path("show/", chair.show, name="show"),
    path("door/", door.door, name="door"),
    path("door/<uuid:voter_id>/", door.at_door, name="at_door"),
    path("record/", record.record, name="record"),
    path("votes/new/", preparation.add_vote, name="add_vote"),
    path("votes/paste/", contest_list.to_agenda, name="paste_votes"),
    path("votes/<uuid:vote_id>/", include(_one_vote)),
]

app_name = "meeting"
urlpatterns = [
    path("meetings/new/", preparation.new, name="new"),
    path("meetings/<uuid:election_id>/", include(_one_meeting)),
]
