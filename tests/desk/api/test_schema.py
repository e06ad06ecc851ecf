"""Schemathesis calls every operation in process, with real ids. HUSTINGS_FUZZ=200 makes a longer run."""

import os
from collections import defaultdict

import pytest
import schemathesis
from django.core import signals
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import call_command
from django.db import close_old_connections, transaction
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode, checks

from tests.desk.api.elections_by_state import PDF, picture, stages

EXAMPLES = int(os.environ.get("HUSTINGS_FUZZ", "5"))
FILES = {"set_photo": picture(), "set_logo": picture(), "add_voters": b"Name\nAnn\n"}
FILES |= {"set_document": PDF, "set_contest_document": PDF}
BALLOTS = b"Ash,Birch,Cedar\n1,2,3\n"
# The stage at which an operation has work to do, where that is not the draft.
STAGE_OF = {
    "open": "vote extend_voting close_voting cancel_election withdraw_candidate correct_spelling "
    "change_statement "
    "resend_invitation invite_voters remind_voters hand_out_paper send_message preview_message",
    "nominating": "close_nominations list_nominations accept_nomination reject_nomination nominate support",
    "closed": "list_papers add_paper correct_paper remove_paper upload_papers confirm_papers retry_count",
    "counted": "read_results publish_results download_bundle export_contest record_successor erase_voters",
}


@pytest.fixture
def schema(db):
    # As in Django's own test client: the end of a request must not close the test's transaction.
    for signal in (signals.request_started, signals.request_finished):
        signal.disconnect(close_old_connections)
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    yield schemathesis.openapi.from_wsgi("/api/schema/", WSGIHandler(), config=config)
    for signal in (signals.request_started, signals.request_finished):
        signal.connect(close_old_connections)


def test_the_schema_is_valid_and_has_no_warnings(tmp_path):
    call_command("spectacular", "--validate", "--fail-on-warn", "--file", tmp_path / "schema.yml")

    assert "/api/v1/vote/" in (tmp_path / "schema.yml").read_text()


def with_real_values(body, ids, file):
    """Generated text is never a key, an id or a readable file, so nothing behind those would be tried."""
    if isinstance(body, list):
        return [with_real_values(each, ids, file) for each in body]
    if not isinstance(body, dict):
        return body
    real = {"key": ids["key"], "resigned": "Ash", "file": file}
    real |= {"contest": str(ids["contest_id"]), "nomination": str(ids["nomination_id"])}
    if isinstance(body.get("marks"), dict):
        real["marks"] = {str(ids["candidate_id"]): mark for mark in body["marks"].values()}
    return {name: real.get(name, with_real_values(value, ids, file)) for name, value in body.items()}


def fuzz(operation, ids, token, statuses):
    name = operation.definition.raw["operationId"]
    in_path = {each: str(value) for each, value in ids.items() if f"{{{each}}}" in operation.path}
    has_input = len(operation.body) or len(operation.query)
    modes = list(GenerationMode) if has_input else [GenerationMode.POSITIVE]
    for mode in modes:

        @settings(
            max_examples=EXAMPLES if has_input else 1,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(operation.as_strategy(mode, path_parameters=in_path), st.sampled_from([True, True, False]))
        def call(case, real):
            case.path_parameters = in_path
            if real:
                case.body = with_real_values(case.body, ids, FILES.get(name, BALLOTS))
            with transaction.atomic():
                response = case.call(
                    headers={"Authorization": f"Bearer {token}", "Accept-Encoding": "identity"}
                )
                transaction.set_rollback(True)
            statuses[name].add(response.status_code)
            assert response.status_code < 500, (name, case.query, case.body)
            case.validate_response(response, checks=[checks.response_schema_conformance])

        call()


@pytest.mark.slow
def test_no_request_gets_a_500_and_every_reply_fits_the_schema(schema, api, owner, settings):
    settings.MAIL_CONFIGURED = True
    ids, statuses = stages(owner), defaultdict(set)
    stage_of = {name: stage for stage, names in STAGE_OF.items() for name in names.split()}

    for found in schema.get_all_operations():
        operation = found.ok()
        usual = "meeting" if "/meetings/" in operation.path else "draft"
        stage = stage_of.get(operation.definition.raw["operationId"], usual)
        fuzz(operation, ids[stage], api.token, statuses)

    assert not [(name, seen) for name, seen in statuses.items() if seen & {401, 403, 404}]
    succeeded = [name for name, seen in statuses.items() if min(seen) < 300]
    assert len(succeeded) > 0.8 * len(statuses), statuses.keys() - succeeded
