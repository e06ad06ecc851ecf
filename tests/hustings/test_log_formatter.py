import logging
import sys

from django.db import IntegrityError, OperationalError

from hustings.log_formatter import DiscreetFormatter
from voters.keys import Key

KEY = Key.random()
MARKS = str([3, 1, 2])


def logged(message, *arguments, **extra):
    facts = {"msg": message, "args": arguments, "exc_info": sys.exc_info() if sys.exception() else None}
    return DiscreetFormatter().format(logging.makeLogRecord(facts | extra))


def test_a_request_is_named_without_its_path_however_its_key_was_typed(rf):
    request = rf.get(f"/V/{KEY.printed.replace('-', ' ')}")
    assert logged("%s: %s", "Failed", request.path, request=request, status_code=500).endswith(
        "500 for a request"
    )


def test_a_voting_link_in_a_message_is_cut_short():
    assert logged("Could not send %s today", KEY.url).endswith("/v/… today")


def test_so_is_a_members_link_to_a_meeting():
    assert logged("Could not send %s today", f"/m/{KEY.text}").endswith("/m/… today")


def test_exceptions_are_given_by_kind_and_place_but_not_quoted():
    try:
        try:
            raise KeyError(KEY.text)
        except KeyError as error:
            raise IntegrityError(f"Failing row contains {MARKS}") from error
    except IntegrityError as error:
        report = logged("Failed: %s", error)
    assert "IntegrityError" in report and "KeyError" in report and __file__ in report
    assert KEY.text not in report and MARKS not in report


def test_what_an_operator_must_put_right_is_quoted():
    report = logged("Failed: %s", OperationalError(f"database or disk is full\nCONTEXT: {MARKS}"))
    assert report.endswith("OperationalError: database or disk is full")
