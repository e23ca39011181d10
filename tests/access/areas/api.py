from tests.access.rules import (
    EVERYONE,
    evidence,
    nothing,
    periods,
    projects,
    read,
    signed_reports,
    submitted_only,
)

PUBLIC = {"api-schema": nothing}

RULES = {
    "api-project-list": read(nothing, EVERYONE),
    "api-project-detail": projects,
    "api-period-list": read(nothing, EVERYONE),
    "api-period-detail": periods,
    "api-period-result": submitted_only(),
    "api-evidence-list": read(nothing, EVERYONE),
    "api-evidence-detail": evidence,
    "api-evidence-file": evidence,
    "api-report-list": read(nothing, EVERYONE),
    "api-report-detail": signed_reports,
    "api-report-pdf": signed_reports,
}
