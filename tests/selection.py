"""Which of the three runs takes each test, and how a run's tests are shared among its processes."""

import pytest

# `make test-stack` takes these. It is the only run of the long ones, and `make test` also takes the others.
ON_THE_STACK = (
    *("access/", "accounts/", "api/", "audit/", "browser/", "evidence/", "jobs/", "stack/"),
    *("registry/test_issuance.py", "registry/test_double_counting.py", "registry/test_dashboard.py"),
    *("satyapan/test_doctor.py", "satyapan/test_health.py", "satyapan/backup/test_snapshot.py"),
    *("monitoring/amendments/test_upgrade.py", "monitoring/corrections/test_stored_data.py"),
)
# The first takes its pages from the test client, and the second starts an embedded server.
OFF_THE_STACK = ("browser/test_every_page.py", "accounts/test_first_start.py::test_a_lockout")
# The longest start first, so that no process is left with one of them at the end.
FIRST = (
    "world",
    "faults",
    "textile_mill",
    "test_commands",
    "test_any_order",
    "test_backup",
    "tests/browser/",
)


def group_of(item):
    """One process takes a whole group, so that what its tests share is built once."""
    if "running" in item.fixturenames:
        return f"faults-{item.callspec.params['running'].__name__}"
    return "world" if "world" in item.fixturenames else item.nodeid.partition("::")[0]


def _place(item):
    group = item.get_closest_marker("xdist_group").args[0]
    return next((place for place, words in enumerate(FIRST) if words in group), len(FIRST))


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    for item in items:
        path = item.nodeid.removeprefix("tests/")
        if path.startswith(ON_THE_STACK) and not path.startswith(OFF_THE_STACK):
            item.add_marker(pytest.mark.stack)
        item.add_marker(pytest.mark.xdist_group(group_of(item)))
    yield
    items.sort(key=_place)
