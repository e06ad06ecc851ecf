import pytest

from tests import services
from tests.installation import Installation

once = pytest.mark.skipif(services.ON_POSTGRESQL, reason="does not use the suite's database, so it runs once")


@pytest.fixture
def installation(tmp_path):
    with Installation(tmp_path / "first") as made:
        yield made
