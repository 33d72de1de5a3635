import pytest

import desk


def pytest_runtest_setup():
    if not desk.can_run():
        pytest.skip("oledd was built for another architecture")
