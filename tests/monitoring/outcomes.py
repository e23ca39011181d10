from fractions import Fraction

CM = Fraction("0.736398")


def outcome_of(steps, period):
    steps.submit(period)
    return period.latest_submission.current_run.outcome


def assert_reductions(outcome, expected):
    assert abs(Fraction(outcome.totals["reductions_tco2"]) - expected) <= Fraction("0.0000005")
