from django.urls import URLPattern, URLResolver, include, path

from desk.roll import adding, handouts, listing, reaching, removing, voter
from desk.roll.papers import batch, entering

app_name = "roll"

_one_voter = [
    path("", voter.show, name="voter"),
    path("resend/", voter.resend, name="resend"),
    path("slip/", handouts.slip, name="slip"),
    path("paper/", voter.hand_out_paper, name="hand_out"),
    path("remove/", removing.remove, name="remove"),
]
_papers = [
    path("", batch.show, name="papers"),
    path("blank/", batch.blank, name="blank_paper"),
    path("upload/", batch.upload, name="upload_papers"),
    path("confirm/", batch.confirm, name="confirm_papers"),
    path("new/", entering.add, name="add_paper"),
    path("<int:number>/", entering.correct, name="paper"),
    path("<int:number>/remove/", entering.remove, name="remove_paper"),
]
_roll: list[URLPattern | URLResolver] = [
    path("", listing.show, name="roll"),
    path("export/", listing.export, name="export"),
    path("add/", adding.add, name="add"),
    path("empty/", removing.empty, name="empty"),
    path("erase/", removing.erase, name="erase"),
    path("reach/", reaching.show, name="reach"),
    path("invite/", reaching.invite, name="invite"),
    path("remind/", reaching.remind, name="remind"),
    path("slips/", handouts.slips, name="slips"),
    path("links/", handouts.voting_links, name="links"),
    path("papers/", include(_papers)),
    path("<uuid:voter_id>/", include(_one_voter)),
]
urlpatterns = [path("elections/<uuid:election_id>/voters/", include(_roll))]
