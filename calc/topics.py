"""What a rule is about. Shared rules name a topic, and each rulebook gives its own clause for it."""

from enum import Enum, auto


class Topic(Enum):
    APPLICABILITY = auto()
    SCENARIO = auto()
    MARGINAL_PLANT = auto()
    CLAIMED_CASE = auto()
    GRID_AND_CAPTIVE = auto()
    MORE_CONSERVATIVE = auto()

    GRID_FACTOR = auto()
    DEFAULT_GRID_FACTOR = auto()
    TDL = auto()

    CAPTIVE_OPTION = auto()
    PUBLISHED_CAPTIVE_FACTOR = auto()
    DEFAULT_CAPTIVE_FACTOR = auto()
    GRID_FLOOR = auto()
    FACTOR_PERIOD = auto()
    POWER_ONLY_FACTOR = auto()
    COGENERATION_FACTOR = auto()
    HEAT_OPTION = auto()
    BOILER_EFFICIENCY = auto()

    WHOLE_SITE_OPTION = auto()
    ALL_FUEL = auto()
    CAPACITY_EMISSIONS = auto()

    WHEELING_CONDITIONS = auto()
    WHEELED_ELECTRICITY = auto()
    WHEELED_FACTOR = auto()
    ESTIMATE = auto()
    UNCERTAINTY = auto()

    DISPLACED_POWER = auto()
    DISPLACED_BOILER = auto()
    DISPLACED_COGENERATION = auto()
    SUPPLIED_HEAT = auto()
    BASELINE_LIFETIME = auto()
    RUNNING_HOURS = auto()

    FUEL_MIX = auto()
    FUEL_EXTREMES = auto()
    FUEL_AVERAGE = auto()
    FUEL_CONSERVATIVE_AVERAGE = auto()
    STARTUP_FUEL = auto()
    FUEL_SWITCHING = auto()

    PROCEDURES = auto()
    RATED_CAPACITY = auto()
    PLANT_GENERATION = auto()
    PLANT_HEAT = auto()
    FUEL_QUANTITY = auto()
    FUEL_NCV = auto()
    FUEL_EF = auto()

    BASELINE_CONSUMPTION = auto()
    PROJECT_CONSUMPTION = auto()
    NEGATIVE_LEAKAGE = auto()
    SUPPLIED_ELECTRICITY = auto()
    RECIPIENT = auto()
    GENERATION_BASELINE = auto()

    BASELINE_EMISSIONS = auto()
    PROJECT_EMISSIONS = auto()
    LEAKAGE_EMISSIONS = auto()
    OTHER_EMISSIONS = auto()
    REDUCTIONS = auto()
    CREDITS = auto()

    @classmethod
    def own(cls, name: str) -> "Topic":
        """A topic that only one rulebook has, and so is not listed here."""
        topic = object.__new__(cls)
        topic._name_ = f"own {name}"
        topic._value_ = 0
        return topic

    @classmethod
    def cited(cls, citation: str) -> "Topic":
        """A topic of another text than the rulebook's, which every rulebook cites in these words."""
        topic = cls.own(citation)
        vars(topic)["_citation"] = citation
        return topic

    @property
    def citation(self) -> str | None:
        return vars(self).get("_citation")
