import time
from types import SimpleNamespace

import pytest

from accounts.client_address import client_address
from accounts.throttling import Throttle


def test_a_throttle_counts_each_caller_apart_and_forgets_in_time(monkeypatch):
    throttle = Throttle("test", limit=2, seconds=60)

    assert [throttle.allows("ann") for _ in range(3)] == [True, True, False]
    assert throttle.spent("ann") and not throttle.spent("bo")
    later = time.time() + 61
    monkeypatch.setattr(time, "time", lambda: later)
    assert throttle.allows("ann")


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [
        (0, "192.0.2.7", "127.0.0.1"),
        (1, "192.0.2.66, 192.0.2.7", "192.0.2.7"),
        (2, "192.0.2.66, 192.0.2.7, 192.0.2.8", "192.0.2.7"),
        (2, "192.0.2.7", "127.0.0.1"),
        (1, "", "127.0.0.1"),
        (1, "unknown", "127.0.0.1"),
        (1, "192.0.2.7:5123", "192.0.2.7"),
        (1, "::ffff:192.0.2.7", "192.0.2.7"),
        (1, "2001:db8:1:2:3:4:5:6", "2001:db8:1:2::"),
        (1, "[2001:db8:1:2::9]:5123", "2001:db8:1:2::"),
    ],
)
def test_the_clients_address_is_read_from_trusted_proxies_only(settings, proxies, forwarded, address):
    settings.TRUSTED_PROXIES = proxies
    request = SimpleNamespace(META={"REMOTE_ADDR": "127.0.0.1", "HTTP_X_FORWARDED_FOR": forwarded})

    assert client_address(request) == address
