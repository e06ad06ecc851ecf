"""The part of the manual that each page's Help link leads to. A test fails for a route that is not here."""

from hustings.manual.pages import CONTENTS

# A page of docs/ and its anchor, then the routes.
# "route/case" is for one subject of the settings, or one state of the election.
_ROUTES = {
    CONTENTS: "desk:home manual:contents manual:page",
    # Voters and nominees. Only this page is translated.
    "voting": "ballots:ballot ballots:open ballots:preview",
    "voting#if-something-goes-wrong": "ballots:key ballots:lost",
    "voting#proxies": "ballots:proxy ballots:on_behalf",
    "voting#at-a-meeting": "meetings:phone meetings:shared",
    "voting#nominations": """
        nominations:home nominations:stand nominations:step_down nominations:propose nominations:support
        nominations:support_as_member""",
    # Organisers.
    "first-election": "desk:overview desk:example desk:vote_in_example",
    "first-election#set-it-up": """
        desk:new desk:copy desk:open desk:add_contest desk:mend desk:candidates desk:candidate""",
    "setting-up#contests": "desk:move_contest desk:remove_contest",
    "setting-up#paste-a-notice-of-meeting": "desk:paste_contests meeting:paste_votes",
    "setting-up#links-and-documents": "desk:introduction desk:contest_document",
    "setting-up#your-name-and-logo": "desk:organisation",
    "setting-up#times-and-settings": "desk:settings desk:setting",
    "first-election#while-voting-is-open": """
        desk:overview/open desk:candidates/open desk:candidate/open desk:cancel desk:delete desk:respell
        desk:withdraw desk:log""",
    "first-election#moving-the-deadline": "desk:extend desk:bring_forward",
    "first-election#close-and-publish": "desk:close desk:overview/closed desk:overview/counted",
    "first-election#count-a-file": "desk:upload desk:preview_upload",
    "files#correcting-a-reading": "desk:upload_layout",
    "files#voter-lists": "roll:add",
    "files#files-written": "results:downloads",
    "methods": "desk:contest",
    "methods#reserved-seats": "desk:groups",
    "reaching-voters#the-roll": "roll:roll roll:voter roll:remove roll:empty",
    "reaching-voters#email": "roll:reach roll:invite roll:resend desk:send_trial desk:setting/email",
    "reaching-voters#reminders": "roll:remind",
    "reaching-voters#writing-to-voters": "roll:message",
    "reaching-voters#printed-slips": "roll:slips roll:slip",
    "reaching-voters#links": "roll:links",
    "reaching-voters#paper-ballots": """
        roll:papers roll:hand_out roll:blank_paper roll:add_paper roll:paper roll:remove_paper
        roll:upload_papers roll:confirm_papers roll:take_back""",
    "reaching-voters#erasing-voters-details": "roll:erase",
    "proxies": "roll:proxies",
    "proxies#allowing-them": "desk:setting/proxies",
    "proxies#starting-one": "roll:add_proxy roll:decline_proxy",
    "proxies#ending-one": "roll:end_proxy",
    "nominations#take-them": """
        desk:nominations desk:open_nominations desk:close_nominations desk:send_call desk:accept_nomination
        desk:reject_nomination""",
    "nominations#what-members-do": "desk:settle_proposal",
    "results": "results:overview results:contest results:admit results:retry",
    "results#for-the-minutes": "results:declaration",
    "results#a-tie-that-needs-a-decision": "results:casting_vote",
    "results#questions-that-a-committee-asks": "results:ask",
    "results#recording-a-successor": "results:successor",
    "audit#publishing": "results:publish desk:setting/publishing",
    "audit#what-anyone-can-check": "results:proof",
    "team#roles": "team:team team:member team:remove",
    "team#the-first-account": "accounts:setup",
    "team#invitations": "team:invite team:revoke team:join accounts:invitation",
    "team#passwords": """
        accounts:sign_in accounts:sign_out accounts:account accounts:password accounts:forgotten
        accounts:reset""",
    "team#the-second-factor": "accounts:code accounts:second_factor accounts:new_app",
    "team#api-tokens": "accounts:tokens accounts:revoke_token",
    # The chair.
    "meetings#beforehand": """
        meeting:new meeting:settings meeting:invite meeting:add_vote meeting:vote meeting:move_vote
        meeting:choose_voters meeting:remove_vote""",
    "meetings#a-list-for-the-evening": "meeting:chair meeting:open meeting:close",
    "meetings#checking-in": "meeting:door meeting:at_door",
    "meetings#in-the-chair": """
        meeting:motion meeting:open_vote meeting:close_vote meeting:cancel_vote meeting:take_again
        meeting:hand_out meeting:count_papers meeting:decide_tie meeting:show meeting:show_vote""",
    "meetings#the-projector": "meetings:projector",
    "meetings#the-record": "meeting:record",
    "meetings#if-something-goes-wrong": "meeting:renew_codes",
    # The server's administrator, and programmers.
    "administration#is-all-well": "server:health",
    "administration#organisers": "server:organisers server:organiser server:invite server:revoke",
    "administration#requiring-a-second-factor": "server:require_second_factor",
    "administration#downloading-a-backup": "server:backup",
    "mail": "server:email server:remove_email server:email_change_seen",
    "mail#providers": "server:set_up_email",
    "api": "api:docs",
}
PARTS = {route: part for part, routes in _ROUTES.items() for route in routes.split()}
# Whoever reads a result and is not on its team is taken for a voter.
PUBLISHED_RESULT = "voting#the-result"


def part_for(route: str, *, case: str = "", on_team: bool = False) -> str:
    if route.startswith("results:") and not on_team:
        return PUBLISHED_RESULT
    return PARTS.get(f"{route}/{case}") or PARTS.get(route, CONTENTS)
