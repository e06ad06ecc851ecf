from functools import partial

from django.urls import path

from desk.api.operations import route
from desk.api.views import (
    contests,
    documents,
    elections,
    invitations,
    meetings,
    nominations,
    papers,
    proxies,
    results,
    roll,
    schema,
    team,
    vote,
)

ELECTION = "v1/elections/<uuid:election_id>/"
CONTEST = ELECTION + "contests/<uuid:contest_id>/"
CANDIDATE = ELECTION + "candidates/<uuid:candidate_id>/"
VOTER = ELECTION + "voters/<uuid:voter_id>/"
NOMINATION = ELECTION + "nominations/<uuid:nomination_id>/"
MEETING = "v1/meetings/<uuid:meeting_id>/"
MEMBER = MEETING + "voters/<uuid:voter_id>/"

# A meeting's roll, keys and log are an election's, under the meeting's address.
alike = partial(route, prefix="meeting_")

app_name = "api"
urlpatterns = [
    route("v1/vote/", "vote", post=vote.vote),
    route("v1/elections/", "elections", get=elections.list_elections, post=elections.create_election),
    route(
        ELECTION,
        "election",
        get=elections.read_election,
        patch=elections.change_election,
        delete=elections.delete_election,
    ),
    route(ELECTION + "logo/", "logo", put=elections.set_logo, delete=elections.remove_logo),
    route(
        ELECTION + "document/",
        "document",
        get=documents.download_document,
        put=documents.set_document,
        delete=documents.remove_document,
    ),
    route(ELECTION + "copy/", "copy", post=elections.copy_election),
    route(ELECTION + "checklist/", "checklist", get=elections.read_checklist),
    route(ELECTION + "open/", "open", post=elections.open_voting),
    route(ELECTION + "extend/", "extend", post=elections.extend_voting),
    route(ELECTION + "bring-forward/", "bring_forward", post=elections.bring_deadline_forward),
    route(ELECTION + "close/", "close", post=elections.close_voting),
    route(ELECTION + "cancel/", "cancel", post=elections.cancel_election),
    route(ELECTION + "log/", "log", get=elections.read_log),
    route(ELECTION + "contests/", "contests", post=contests.add_contest),
    route(ELECTION + "contests/order/", "contest_order", put=contests.reorder_contests),
    route(CONTEST, "contest", patch=contests.change_contest, delete=contests.remove_contest),
    route(
        CONTEST + "document/",
        "contest_document",
        get=documents.download_contest_document,
        put=documents.set_contest_document,
        delete=documents.remove_contest_document,
    ),
    route(CANDIDATE + "statement/", "statement", post=contests.change_statement),
    route(CANDIDATE + "withdraw/", "withdraw", post=contests.withdraw_candidate),
    route(CANDIDATE + "spelling/", "spelling", post=contests.correct_spelling),
    route(CANDIDATE + "photo/", "photo", put=contests.set_photo, delete=contests.remove_photo),
    route(ELECTION + "voters/", "voters", get=roll.list_voters, post=roll.add_voters, delete=roll.empty_roll),
    route(ELECTION + "voters/export/", "roll_export", get=roll.export_roll),
    route(VOTER, "voter", patch=roll.correct_voter, delete=roll.remove_voter),
    route(VOTER + "proxy/", "proxy", put=proxies.appoint_proxy, delete=proxies.end_proxy),
    route(ELECTION + "nominations/", "nominations", get=nominations.list_nominations),
    route(ELECTION + "nominations/open/", "open_nominations", post=nominations.open_nominations),
    route(ELECTION + "nominations/close/", "close_nominations", post=nominations.close_nominations),
    route(NOMINATION + "accept/", "accept_nomination", post=nominations.accept_nomination),
    route(NOMINATION + "reject/", "reject_nomination", post=nominations.reject_nomination),
    route("v1/nominate/", "nominate", post=nominations.nominate),
    route("v1/support/", "support", post=nominations.support),
    route(ELECTION + "erase/", "erase", post=roll.erase_voters),
    route(ELECTION + "links/", "links", post=invitations.export_links),
    route(VOTER + "link/", "link", post=invitations.reissue_link),
    route(VOTER + "resend/", "resend", post=invitations.resend_invitation),
    route(ELECTION + "mail/", "mail", get=invitations.read_mail),
    route(ELECTION + "mail/invite/", "invite", post=invitations.invite_voters),
    route(ELECTION + "mail/remind/", "remind", post=invitations.remind_voters),
    route(ELECTION + "mail/message/", "message", post=invitations.send_message),
    route(ELECTION + "mail/message/preview/", "message_preview", post=invitations.preview_message),
    route(ELECTION + "mail/message/stop/", "message_stop", post=invitations.stop_message),
    route(ELECTION + "mail/trial/", "trial", post=invitations.send_trial),
    route(VOTER + "paper/", "hand_out", post=papers.hand_out_paper, delete=papers.take_back_paper),
    route(ELECTION + "papers/", "papers", get=papers.list_papers, post=papers.add_paper),
    route(ELECTION + "papers/<int:number>/", "paper", put=papers.correct_paper, delete=papers.remove_paper),
    route(CONTEST + "papers/", "paper_file", post=papers.upload_papers),
    route(ELECTION + "papers/confirm/", "confirm_papers", post=papers.confirm_papers),
    route(ELECTION + "results/", "results", get=results.read_results),
    route(ELECTION + "publish/", "publish", post=results.publish_results),
    route(ELECTION + "retry/", "retry", post=results.retry_count),
    route(ELECTION + "bundle/", "bundle", get=results.download_bundle),
    route(CONTEST + "tie/", "tie", get=results.read_tie, post=results.decide_tie),
    route(CONTEST + "export/", "export", get=results.export_contest),
    route(CONTEST + "successions/", "successions", post=results.record_successor),
    route(ELECTION + "team/", "team", get=team.list_team),
    route(ELECTION + "team/<uuid:member_id>/", "member", patch=team.change_role, delete=team.remove_member),
    route(ELECTION + "invitations/", "invitations", get=team.list_invitations, post=team.invite),
    route(ELECTION + "invitations/<uuid:invitation_id>/", "invitation", delete=team.revoke_invitation),
    route("v1/meetings/", "meetings", get=meetings.list_meetings, post=meetings.create_meeting),
    route(MEETING, "meeting", get=meetings.read_meeting, patch=meetings.change_meeting),
    route(MEETING + "invite/", "invite_to_meeting", post=meetings.invite_to_meeting),
    route(MEETING + "open/", "open_meeting", post=meetings.open_meeting),
    route(MEETING + "close/", "close_meeting", post=meetings.close_meeting),
    route(MEETING + "votes/", "votes", post=meetings.add_vote),
    route(MEMBER + "attendance/", "attendance", put=meetings.check_in, delete=meetings.check_out),
    alike(MEETING + "voters/", "members", get=roll.list_voters, post=roll.add_voters, delete=roll.empty_roll),
    alike(MEMBER, "meeting_member", patch=roll.correct_voter, delete=roll.remove_voter),
    alike(MEMBER + "proxy/", "meeting_proxy", put=proxies.appoint_proxy, delete=proxies.end_proxy),
    alike(MEMBER + "link/", "meeting_link", post=invitations.reissue_link),
    alike(MEETING + "links/", "meeting_links", post=invitations.export_links),
    alike(MEETING + "log/", "meeting_log", get=elections.read_log),
    route("v1/counts/", "counts", post=results.count_file),
    route("v1/counts/layout/", "count_layout", post=results.examine_file),
    path("schema/", schema.schema, name="schema"),
    path("docs/", schema.page, name="docs"),
]
