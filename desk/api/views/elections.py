"""Elections, from draft to close."""

from typing import Any

from django.utils.translation import gettext as _

from desk.api.exceptions import blaming
from desk.api.operations import Call, Operation
from desk.api.pagination import PageQuerySerializer, page_of, paged
from desk.api.serializers.contests import PhotoSerializer
from desk.api.serializers.elections import (
    BringForwardSerializer,
    CancellationSerializer,
    ChecklistSerializer,
    CopySerializer,
    ElectionChangeSerializer,
    ElectionSerializer,
    ElectionSummarySerializer,
    ExtensionSerializer,
    LogEntrySerializer,
    NewElectionSerializer,
)
from desk.api.views import contests
from desk.checklist import Checklist, checklist
from elections import audit_log, configuration, deadlines, lifecycle, organisation
from elections.exceptions import Conflict
from elections.models import Election, State
from elections.permissions import Permission
from voters import copies


@Operation(query=PageQuerySerializer, reply=page_of(ElectionSummarySerializer))
def list_elections(call: Call) -> dict[str, Any]:
    """List your elections, newest first."""
    theirs = Election.objects.filter(memberships__user=call.user, is_meeting=False)
    return paged(call, theirs.order_by("-created_at", "pk"))


@Operation(body=NewElectionSerializer, reply=ElectionSerializer, creates=True)
def create_election(call: Call) -> Election:
    """Create a draft election, which you own.

    If any contest is refused, nothing is created. Unless you name another `organisation`, it takes the
    name, logo and contact address of the last election that you ran.
    """
    planned = call.body.pop("contests", [])
    call.election = configuration.create(by=call.user, **call.body)
    with lifecycle.all_or_nothing(call.election):
        for index, contest in enumerate(planned):
            contests.save(call, contest, place=f"contests[{index}]")
    return call.election


@Operation(Permission.READ, reply=ElectionSerializer)
def read_election(call: Call) -> Election:
    """Read an election's settings, contests and turnout."""
    return call.election


@Operation(Permission.RUN, body=ElectionChangeSerializer, reply=ElectionSerializer)
def change_election(call: Call) -> Election:
    """Change an election's settings.

    While voting is open, only those for email and for publishing can change, and the `description`,
    which is then listed in `amendments`.
    `organisation`, `reply_to` and `language` can change at any time.
    """
    configuration.change(call.election, by=call.user, **call.body)
    return call.election


@Operation(Permission.RUN, upload=PhotoSerializer, reply=ElectionSerializer)
def set_logo(call: Call) -> Election:
    """Set the organisation's logo, from a PNG, JPEG, WebP or GIF file."""
    with blaming(lambda field: field and "file"):
        organisation.set_logo(call.election, call.body["file"].read(), by=call.user)
    return call.election


@Operation(Permission.RUN)
def remove_logo(call: Call) -> None:
    """Remove the organisation's logo."""
    organisation.save_logo(call.election, None, by=call.user)


@Operation(Permission.OWN)
def delete_election(call: Call) -> None:
    """Delete an election that is not open, with its roll, ballots, result and log."""
    lifecycle.delete(call.election)


@Operation(Permission.RUN, body=CopySerializer, reply=ElectionSerializer, creates=True)
def copy_election(call: Call) -> Election:
    """Start a draft of your own with this election's contests and settings."""
    return copies.copy(call.election, by=call.user, **call.body)


@Operation(Permission.READ, reply=ChecklistSerializer)
def read_checklist(call: Call) -> Checklist:
    """See what a draft still lacks, and its traps."""
    if call.election.state != State.DRAFT:
        raise Conflict(_("Only a draft has a checklist."))
    return checklist(call.election)


@Operation(Permission.RUN, reply=ElectionSerializer)
def open_voting(call: Call) -> Election:
    """Open voting. This freezes the contests and sends any invitations."""
    lifecycle.open_voting(call.election, by=call.user)
    return call.election


@Operation(Permission.RUN, body=ExtensionSerializer, reply=ElectionSerializer)
def extend_voting(call: Call) -> Election:
    """Move the deadline later."""
    lifecycle.extend(call.election, call.body["closes_at"], by=call.user)
    return call.election


@Operation(Permission.RUN, body=BringForwardSerializer, reply=ElectionSerializer)
def bring_deadline_forward(call: Call) -> Election:
    """Move the deadline earlier, or announce a first one, and email those who can still vote.

    Reminders that would come after it are dropped.
    """
    deadlines.bring_forward(call.election, by=call.user, **call.body)
    return call.election


@Operation(Permission.RUN, reply=ElectionSerializer)
def close_voting(call: Call) -> Election:
    """Close voting.

    The count follows in the background, and `state` then becomes `counted`.
    """
    lifecycle.close(call.election, by=call.user)
    return call.election


@Operation(Permission.RUN, body=CancellationSerializer, reply=ElectionSerializer)
def cancel_election(call: Call) -> Election:
    """Cancel an open election. Its ballots are never counted."""
    with blaming(lambda field: field and "reason"):
        lifecycle.cancel(call.election, call.body["reason"], by=call.user)
    return call.election


@Operation(Permission.READ, query=PageQuerySerializer, reply=page_of(LogEntrySerializer))
def read_log(call: Call) -> dict[str, Any]:
    """Read the audit log, oldest first."""
    return paged(call, audit_log.entries(call.election))
