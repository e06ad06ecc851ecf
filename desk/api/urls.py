from django.urls import path

from desk.api import contests, docs, elections, results, team, voting
from desk.api.operations import route

ELECTION = "v1/elections/<uuid:election_id>/"
CONTEST = ELECTION + "contests/<uuid:contest_id>/"
CANDIDATE = ELECTION + "candidates/<uuid:candidate_id>/"

app_name = "api"
urlpatterns = [
    route("v1/vote/", "vote", post=voting.vote),
    route("v1/elections/", "elections", get=elections.list_elections, post=elections.create_election),
    route(
        ELECTION,
        "election",
        get=elections.read_election,
        patch=elections.change_election,
        delete=elections.delete_election,
    ),
    route(ELECTION + "open/", "open", post=elections.open_voting),
    route(ELECTION + "extend/", "extend", post=elections.extend_voting),
    route(ELECTION + "close/", "close", post=elections.close_voting),
    route(ELECTION + "cancel/", "cancel", post=elections.cancel_election),
    route(ELECTION + "log/", "log", get=elections.read_log),
    route(ELECTION + "contests/", "contests", post=contests.add_contest),
    route(ELECTION + "contests/order/", "contest_order", put=contests.reorder_contests),
    route(CONTEST, "contest", patch=contests.change_contest, delete=contests.remove_contest),
    route(CANDIDATE + "withdraw/", "withdraw", post=contests.withdraw_candidate),
    route(CANDIDATE + "spelling/", "spelling", post=contests.correct_spelling),
    route(ELECTION + "results/", "results", get=results.read_results),
    route(ELECTION + "publish/", "publish", post=results.publish_results),
    route(ELECTION + "retry/", "retry", post=results.retry_count),
    route(ELECTION + "bundle/", "bundle", get=results.download_bundle),
    route(ELECTION + "team/", "team", get=team.list_team),
    route(ELECTION + "team/<uuid:member_id>/", "member", patch=team.change_role, delete=team.remove_member),
    route(ELECTION + "invitations/", "invitations", get=team.list_invitations, post=team.invite),
    route(ELECTION + "invitations/<uuid:invitation_id>/", "invitation", delete=team.revoke_invitation),
    route("v1/counts/", "counts", post=results.count_file),
    path("schema/", docs.schema, name="schema"),
    path("docs/", docs.page, name="docs"),
]
