from django.urls import URLPattern, URLResolver, include, path

from desk.views import circulars, invitations, papers, proxies, roll, roll_import, voter, voting_links

app_name = "roll"

_one_voter = [
    path("", voter.detail, name="voter"),
    path("resend/", voter.resend, name="resend"),
    path("slip/", voting_links.slip, name="slip"),
    path("paper/", voter.hand_out_paper, name="hand_out"),
    path("paper/back/", voter.take_back_paper, name="take_back"),
    path("remove/", roll.remove, name="remove"),
    path("proxy/", proxies.record, name="add_proxy"),
    path("proxy/end/", proxies.end, name="end_proxy"),
    path("proxy/decline/", proxies.decline, name="decline_proxy"),
]
_papers = [
    path("", papers.paper_list, name="papers"),
    path("blank/", papers.blank, name="blank_paper"),
    path("upload/", papers.upload, name="upload_papers"),
    path("confirm/", papers.confirm, name="confirm_papers"),
    path("new/", papers.add, name="add_paper"),
    path("<int:number>/", papers.correct, name="paper"),
    path("<int:number>/remove/", papers.remove, name="remove_paper"),
]
_roll: list[URLPattern | URLResolver] = [
    path("", roll.voter_list, name="roll"),
    path("export/", roll.export, name="export"),
    path("add/", roll_import.add, name="add"),
    path("empty/", roll.empty, name="empty"),
    path("erase/", roll.erase, name="erase"),
    path("reach/", invitations.overview, name="reach"),
    path("invite/", invitations.invite, name="invite"),
    path("remind/", invitations.remind, name="remind"),
    path("message/", circulars.write, name="message"),
    path("mail/", invitations.live_figures, name="mail_figures"),
    path("slips/", voting_links.slips, name="slips"),
    path("links/", voting_links.voting_links, name="links"),
    path("proxies/", proxies.proxy_list, name="proxies"),
    path("proxies/new/", proxies.record, name="add_proxy"),
    path("papers/", include(_papers)),
    path("<uuid:voter_id>/", include(_one_voter)),
]
urlpatterns = [path("elections/<uuid:election_id>/voters/", include(_roll))]
