"""What a draft still lacks, and the traps that an organiser should know of before opening it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts import mail_server
from counting.election import same_name
from counting.formats import placeholder_names
from counting.wording.phrases import listed
from desk import candidate_matches, nominations_summary, site_address
from elections import contests, lifecycle, rules
from elections.contests import ContestPlan
from elections.models import Contest, Election, Electorate
from meetings import agenda
from voters import eligibility, section_checks, weights
from voters.mail import connection, forecast
from voters.turnout import turnout

NAMED = 10
# As in "Committee (at least 3 women)". "Rank at least 3" is about the ballot.
PROMISES_SEATS = re.compile(
    r"(?<!rank )(?<!tick )(?<!choose )(?<!vote for )\bat least \w+ \w|\breserved\b", re.IGNORECASE
)


@dataclass(frozen=True)
class Trap:
    """Something that is allowed but is probably not meant. `url` is the page that mends it, if one does."""

    code: str
    text: str
    url: str = ""
    action: str = ""  # the words of the link to `url`
    mends: bool = False  # `url` takes a POST, and puts it right at once
    voters: str = ""  # whom it is about, for those who may see the roll


@dataclass(frozen=True)
class Checklist:
    missing: list[str]  # voting cannot open until these are put right
    traps: list[Trap]


def checklist(election: Election) -> Checklist:
    planned = list(rules.full_contests(election))
    more_may_stand = nominations_summary.are_to_come(election, planned)
    traps = [*_in_contests(election, planned, more_may_stand), *_in_nominations(election)]
    if not more_may_stand and lifecycle.is_unopposed(election):
        text = _("Every contest is unopposed, so there will be no vote: opening gives the result at once.")
        traps.append(Trap("nothing_to_ask", text))
    elif not election.meeting_id:
        traps += [*_on_the_roll(election), *_in_sections(election), *_in_reaching_voters(election)]
    return Checklist(lifecycle.opening_problems(election), traps)


def _in_nominations(election: Election) -> Iterator[Trap]:
    for text in nominations_summary.lost_supporters(election):
        yield Trap("lost_supporters", text, reverse("desk:nominations", args=[election.pk]), _("See it"))


def _in_contests(election: Election, planned: list[Contest], more_may_stand: bool) -> Iterator[Trap]:
    earlier = set(map(same_name, agenda.earlier_candidates(election))) if election.meeting_id else set()
    for contest in planned:
        if contest.method.ballot == "motion":
            continue
        url = reverse("desk:contest", args=[election.pk, contest.pk])
        people = [each.name for each in contest.candidates.all() if not each.reopens_nominations]
        again = [name for name in people if same_name(name) in earlier]
        earlier.update(map(same_name, people))
        words = {"contest": contest.title, "names": listed(again)}
        for code, text, action in _mendable(contest, people):
            yield Trap(
                code, text, reverse("desk:mend", args=[election.pk, contest.pk, code]), action, mends=True
            )
        yield from _unreserved_seats(contest)
        if contest.takes_nominations and more_may_stand:
            continue
        if contest.takes_nominations and (text := nominations_summary.vacancy(contest)):
            reopen = reverse("desk:open_nominations", args=[election.pk])
            yield Trap("vacant_seats", text, reopen, _("Take more nominations"))
        if not people:
            continue
        for code, text in _in_one_contest(contest, people, again):
            yield Trap(code, text % words, url, _("Change the contest"))


def _unreserved_seats(contest: Contest) -> Iterator[Trap]:
    if contest.seats == 1 or contest.groups.all() or not PROMISES_SEATS.search(contest.title):
        return
    text = _('"%s" has no reserved seats, so the count will not do what its title says.') % contest.title
    page, action = "desk:groups", _("Reserve seats")
    if "groups" not in contest.method.options:
        advice = _("%s cannot reserve any. Change the title, or the method if your rules allow.")
        text += " " + advice % contest.method.title
        page, action = "desk:contest", _("Change the contest")
    yield Trap("unreserved_seats", text, reverse(page, args=[contest.election_id, contest.pk]), action)


def _mendable(contest: Contest, people: list[str]) -> Iterator[tuple[str, str, str]]:
    meanings = {placeholder_names.meaning(name): name for name in people}
    if "abstain" in meanings:
        text = _(
            '"%(name)s" is listed as a candidate in "%(contest)s", and could be elected. '
            "Every ballot already lets voters abstain."
        )
        words = {"name": meanings["abstain"], "contest": contest.title}
        yield "abstain_as_candidate", text % words, _('Use the ballot\'s own "Abstain"')
    if "reopen" in meanings:
        text = _(
            '"%(name)s" is listed as a candidate in "%(contest)s", and could be elected. '
            '"Re-open nominations" would leave the seat empty instead.'
        )
        words = {"name": meanings["reopen"], "contest": contest.title}
        yield "reopen_as_candidate", text % words, _('Make it "Re-open nominations"')
    if contest.method.name == "plurality" and contest.seats > 1:
        text = _(
            '"%(contest)s" has %(seats)d seats, but under plurality each voter has one tick. '
            'If your rules say "vote for up to %(seats)d", that is the block vote.'
        )
        action = _("Give each voter %d ticks") % contest.seats
        yield "one_tick_each", text % {"contest": contest.title, "seats": contest.seats}, action


def mended(contest: Contest, code: str) -> ContestPlan | None:
    """The contest without the trap of this code. None if it has no such trap."""
    plan = contests.plan_of(contest)
    if code not in [
        found for found, _text, _action in _mendable(contest, [each.name for each in plan.candidates])
    ]:
        return None
    if code == "one_tick_each":
        return replace(plan, options=plan.options | {"method": "block"})
    meaning = code.removesuffix("_as_candidate")
    kept = [each for each in plan.candidates if placeholder_names.meaning(each.name) != meaning]
    reopens = plan.reopen_nominations or meaning == "reopen"
    return replace(candidate_matches.with_candidates(plan, kept), reopen_nominations=reopens)


def _in_one_contest(contest: Contest, people: list[str], again: list[str]) -> Iterator[tuple[str, str]]:
    if (
        len(people) <= contest.seats
        and contest.if_unopposed == Contest.IfUnopposed.VOTE
        and not (rules.reopen_name(contest) or contest.options.get("needs_majority"))
    ):
        text = _(
            '"%(contest)s" has no more candidates than seats, so the vote decides little. '
            'Add candidates, offer "Re-open nominations", or have them declared elected without a vote.'
        )
        yield "uncontested", text
    if again and not contest.exclude_winners:
        text = _(
            '%(names)s could win both "%(contest)s" and an earlier contest. '
            "If nobody may hold two offices, leave out the winners of earlier contests."
        )
        yield "could_win_twice", text
    if contest.exclude_winners and not again:
        text = _(
            '"%(contest)s" leaves out earlier winners, but none of its candidates is in an earlier contest. '
            "Check the order of the contests, and that each name is spelt the same in both."
        )
        yield "nobody_to_leave_out", text
    at_risk = set(again) if contest.exclude_winners else set()
    if any(
        at_risk and len({member.name for member in group.members.all()} - at_risk) < group.minimum
        for group in contest.groups.all()
    ):
        text = _(
            'The reserved seats in "%(contest)s" rely on candidates who may win an earlier contest. '
            "If too few are left, fewer seats will be reserved, and the result will say so."
        )
        yield "group_at_risk", text


def _on_the_roll(election: Election) -> Iterator[Trap]:
    if election.electorate == Electorate.OPEN_LINK:
        text = _("Anyone with the open link can vote, and a person could vote twice. The result will say so.")
        yield Trap("open_link", text, reverse("desk:setting", args=[election.pk, "voting"]), _("Use a roll"))
    elif exposed := weights.recognisable_voters(election):
        text = ngettext(
            "%(count)d voter has a weight that fewer than %(safe)d share, so their ballot could be "
            "recognised.",
            "%(count)d voters have a weight that fewer than %(safe)d share, so their ballots could be "
            "recognised.",
            exposed,
        ) % {"count": exposed, "safe": weights.SAFE_COMPANY}
        yield Trap("revealing_weight", text, reverse("roll:roll", args=[election.pk]), _("See the roll"))
    if election.quorum_voters and 0 < (size := turnout(election).eligible or 0) < election.quorum_voters:
        text = _("The quorum is %(quorum)d voters, but the roll has only %(size)d.")
        text %= {"quorum": election.quorum_voters, "size": size}
        yield Trap(
            "quorum_out_of_reach", text, reverse("desk:setting", args=[election.pk, "voting"]), _("Change it")
        )


def _in_sections(election: Election) -> Iterator[Trap]:
    census = section_checks.Census(election)
    for each in census.reach():
        if not each.unknown and each.voters >= max(weights.SAFE_COMPANY, each.contest.quorum_voters or 0):
            continue
        contest, is_asked = each.contest, not rules.is_declared(each.contest)
        change = reverse("desk:contest", args=[election.pk, contest.pk]), _("Change the contest")
        words = {"contest": contest.title, "count": each.voters, "quorum": contest.quorum_voters}
        if each.voters or not is_asked:  # otherwise it stops the opening
            yield from (Trap("unknown_section", sentence, *change) for sentence in each.unknown)
        if is_asked and 0 < each.voters < weights.SAFE_COMPANY:
            text = ngettext(
                'Only %(count)d person can vote in "%(contest)s", so its result will show how they voted. '
                "Their ballot will say so.",
                'Only %(count)d people can vote in "%(contest)s", so its result could show how they voted. '
                "Their ballots will say so.",
                each.voters,
            )
            yield Trap("few_voters", text % words, *change)
        if is_asked and 0 < each.voters < (contest.quorum_voters or 0):
            text = _('The quorum of "%(contest)s" is %(quorum)d voters, but it has only %(count)d.')
            yield Trap("quorum_out_of_reach", text % words, *change)
    for contest, section in census.named_in_titles():
        text = _('Everybody can vote in "%(contest)s". Should it be only for the section "%(name)s"?')
        text %= {"contest": contest.title, "name": section.name}
        url = reverse("desk:contest", args=[election.pk, contest.pk])
        yield Trap("section_in_title", text, url, _("Change the contest"))
    if election.has_sections and not election.meeting_id:
        yield from _stray_sections(election, census)
        yield from _without_a_section(election, census)
        yield from _without_a_contest(election)


def _stray_sections(election: Election, census: section_checks.Census) -> Iterator[Trap]:
    for stray, meant in census.strays():
        text = ngettext(
            '%(count)d voter is in "%(name)s", which no contest is for. Should that be "%(meant)s"?',
            '%(count)d voters are in "%(name)s", which no contest is for. Should that be "%(meant)s"?',
            stray.voters,
        ) % {"count": stray.voters, "name": stray.name, "meant": meant.name}
        url = reverse("roll:roll", args=[election.pk], query={"section": stray.name})
        yield Trap("stray_section", text, url, _("See them on the roll"))


def _without_a_section(election: Election, census: section_checks.Census) -> Iterator[Trap]:
    if number := census.overlooked():
        text = ngettext(
            "%d voter is in no section, so has only the contests that are for everybody.",
            "%d voters are in no section, so have only the contests that are for everybody.",
            number,
        )
        url = reverse("roll:roll", args=[election.pk], query={"show": "no-section"})
        yield Trap("no_section", text % number, url, _("See them on the roll"))


def _without_a_contest(election: Election) -> Iterator[Trap]:
    left_out = election.voters.filter(eligibility.has_no_contest(election))
    if number := left_out.count():
        text = ngettext(
            "%d voter has nothing to vote on, so will not be invited or count as eligible.",
            "%d voters have nothing to vote on, so will not be invited or count as eligible.",
            number,
        )
        names = [str(voter) for voter in left_out[:NAMED]]
        names += [_("%d more") % (number - NAMED)] * (number > NAMED)
        who = ngettext("That is %s", "They are %s", number) % listed(names)
        url = reverse("roll:roll", args=[election.pk]) + "?show=no-contest"
        yield Trap("no_contest", text % number, url, _("See them on the roll"), voters=who)


def _in_reaching_voters(election: Election) -> Iterator[Trap]:
    if text := site_address.local_links():
        yield Trap("local_links", text)
    if election.electorate != Electorate.ROLL or not election.send_email:
        return
    # Slips suit a meeting in one room, but email is read anywhere.
    if mail_server.is_set_up() and (text := site_address.network_links()):
        yield Trap("network_links", text)
    reach = reverse("roll:reach", args=[election.pk]), _("Ways to reach voters")
    if not mail_server.is_set_up():
        text = _(
            "No mail server is set up, so no invitation will be emailed. An administrator can set one up. "
            "Or give voters printed slips, or download their links and send those yourself."
        )
        yield Trap("no_mail_server", text, *reach)
        return
    yield from _in_sending(election)
    if unreachable := election.voters.filter(eligibility.worth_inviting(election), email="").count():
        text = ngettext(
            "%d voter has no email address, and will need a printed slip or a paper ballot.",
            "%d voters have no email address, and will need a printed slip or a paper ballot.",
            unreachable,
        )
        yield Trap("no_address", text % unreachable, *reach)


def _in_sending(election: Election) -> Iterator[Trap]:
    config = mail_server.current()
    if config and mail_server.password_for(config) is None:
        yield Trap("no_mail_password", f"{connection.password_missing()} {_('Until then, email will wait.')}")
    found = forecast.invitations(election)
    if found and found.is_too_long:
        text = _("Voting would close before the last voters had their links.")
        times = reverse("desk:setting", args=[election.pk, "times"])
        yield Trap("slow_invitations", f"{found.text} {text}", times, _("Change the deadline"))
    elif found and found.is_long:
        text = _("Leave the last voters enough time. Reminders and the result will each take as long.")
        yield Trap("slow_invitations", f"{found.text} {text}")
