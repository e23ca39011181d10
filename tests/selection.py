"""Which of the runs takes each test, and how a run's tests are shared among its processes."""

import pytest

# `make test-stack` takes these. It is the only run of the long ones, and `make test` also takes the others.
ON_THE_STACK = (
    *("stack/", "audit/", "evidence/", "jobs/", "registry/test_issuance.py"),
    *("access/test_routes.py", "access/test_visibility.py"),
    "api/test_over_http.py",
    *("satyapan/test_doctor.py", "satyapan/test_health.py", "satyapan/backup/test_snapshot.py"),
    *("monitoring/amendments/test_upgrade.py", "monitoring/corrections/test_stored_data.py"),
    "browser/test_whole_journey.py",
)
# CI has 25 minutes, which these would overrun. `make test-extended` takes them, and no other run does.
EXTENDED = (
    *(f"browser/test_{name}.py" for name in ("textile_mill", "wind_farm", "factory", "three_rounds")),
    *(f"browser/test_{name}.py" for name in ("wrong_invoice", "solar_week", "year_of_bills", "amendment")),
    *(f"browser/test_{name}.py" for name in ("rulebooks", "joining", "revision", "cea_editions")),
    "api/test_schemathesis.py",
    *("test_a_restore_that_fails_or_is_killed", "outside_the_checkout[from_git]", "[Embedded]"),
)
# The longest start first, so that no process is left with one of them at the end.
FIRST = (
    *("world", "faults", "test_packaging", "stack/test_backup", "test_textile_mill", "test_commands"),
    *("test_any_order", "tests/browser/", "test_releases", "test_libreoffice", "test_serve", "test_hostile"),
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
        if path.startswith(ON_THE_STACK):
            item.add_marker(pytest.mark.stack)
        if any(words in path for words in EXTENDED):
            item.add_marker(pytest.mark.extended)
        item.add_marker(pytest.mark.xdist_group(group_of(item)))
    yield
    items.sort(key=_place)
