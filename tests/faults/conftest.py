"""One installation for every fault test: embedded, or with TEST_DATABASE=postgresql the full size."""

from contextlib import ExitStack
from pathlib import Path

import pytest

from tests import services
from tests.faults.traps import QUOTED, trap_set
from tests.installation import Installation
from tests.over_http import Api, Poll, request
from tests.smtp import Smtp

full_size_only = pytest.mark.skipif(not services.ON_POSTGRESQL, reason="runs with TEST_DATABASE=postgresql")


class Deployment(Installation):
    """`worker` is whichever process does the background work."""

    web = celery = beat = postgres = redis = None

    @property
    def worker(self):
        return self.celery or self.web

    def revive(self):
        """Start whatever is not running."""
        if not (self.web and self.web.running):
            self.web = self.serve()
        if self.redis and not (self.celery and self.celery.running):
            self.celery = self.start("worker")
        if self.redis and not (self.beat and self.beat.running):
            self.beat = self.start("beat")
        for process in filter(None, (self.web, self.celery, self.beat)):
            process.ready()
        services.wait_for(lambda: request(self.port, "GET", "/healthz").status == 200, "a healthy server")

    def trap(self, name, action="pause"):
        return trap_set(self.data, name, action)

    def poll(self, voters, **settings):
        self.polls.append(Poll(self.api, voters, **settings))
        return self.polls[-1]


@pytest.fixture(scope="package")
def _deployment(tmp_path_factory):
    with ExitStack() as stack:
        smtp = Smtp()
        stack.callback(smtp.stop)
        settings = {
            "DJANGO_SETTINGS_MODULE": "tests.faults.settings",
            "PYTHONPATH": str(Path(__file__).parents[2]),
            "EMAIL_URL": smtp.url,
            "EMAIL_RATE": "1000/s",
            "HUSTINGS_PROCESSES": "2",
        }
        postgres = redis = None
        if services.ON_POSTGRESQL:
            postgres = services.Postgres()
            stack.callback(postgres.remove)
            redis = services.Redis()
            stack.callback(redis.stop)
            settings |= {"DATABASE_URL": postgres.url(), "REDIS_URL": redis.url}
        running = stack.enter_context(Deployment(tmp_path_factory.mktemp("faults"), **settings))
        running.smtp, running.postgres, running.redis = smtp, postgres, redis
        running.environment["HUSTINGS_URL"] = running.url
        running.revive()
        running.api = Api(running.port, running.token())
        yield running


@pytest.fixture
def hustings(_deployment):
    """Whatever the fault, no key may reach any process's log, nor anything that an exception quoted."""
    _deployment.polls = []
    _deployment.revive()
    yield _deployment
    log = _deployment.log
    print(log[-3000:])
    assert not [key for poll in _deployment.polls for key in poll.keys if key in log]
    assert QUOTED not in log and '"marks"' not in log
