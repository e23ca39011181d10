"""The parts of a case that every rulebook shares."""

from functools import cached_property

from calc.meter_history import MeterHistory
from calc.meter_sharing import MeterUse
from calc.metering_policy import MeteringPolicy
from calc.notes import Notes
from calc.parsing.field_names import FieldTree, refuse_unknown_fields
from calc.parsing.fields import Field
from calc.parsing.periods import Period, read_period
from calc.parsing.refusals import gather
from calc.topics import Topic
from calc.version import CASE_FORMAT, Rule

MAX_DAYS = 366


class Case:
    def __init__(
        self, case: object, metering: MeteringPolicy | None = None, without: frozenset[Rule] = frozenset()
    ) -> None:
        self.metering = metering or MeteringPolicy()
        self.meter_histories: dict[str, MeterHistory] = {}  # by path, as each quantity is read
        self.meter_uses: dict[str, tuple[MeterUse, Topic]] = {}  # by the meter's path, likewise
        self.notes = Notes()
        self.field = Field(case, path="", owner="", notes=self.notes, without=without)

    @cached_property
    def period(self) -> Period:
        period = read_period(self.field["start"], self.field["end"])
        if period.days > MAX_DAYS:
            raise self.field["end"].refusal(
                f"One calculation covers at most {MAX_DAYS} days, and this has {period.days}. "
                "Split it by vintage year."
            )
        return period

    def validate(self, shape: FieldTree) -> None:
        gather(
            self._require_format, lambda: self.period, lambda: refuse_unknown_fields(self.field.value, shape)
        )

    def _require_format(self) -> None:
        request = f"State the version of the case format. This engine reads format {CASE_FORMAT}."
        if self.field["format"].number(request) != CASE_FORMAT:
            raise self.field["format"].refusal(request)
