"""A scheme that grows by copying its first ACVA, and its first entity with all that it has."""

from datetime import timedelta

from accounts.models import Kind
from benchmarks.seed import originals
from benchmarks.seed.copying import Rows, in_bulk, keys
from benchmarks.seed.originals import ACVA_MARK, ENTITY_MARK

# Longer than any step is allowed, so that some work is overdue.
HISTORY = timedelta(days=90)


class Scheme:
    def __init__(self) -> None:
        self.registry = originals.staff(Kind.REGISTRY, "registry")
        start = keys()
        self.acva = originals.acva(self.registry)
        with_acva = keys()
        self.entity = originals.staff(Kind.ENTITY, ENTITY_MARK)
        with_entity = keys()
        originals.portfolio(self.entity, self.acva, self.registry)
        self._acva, self._newcomer = Rows(start, with_acva), Rows(with_acva, with_entity)
        self._portfolio = Rows(with_acva, keys())
        self._agencies: list[dict[str, str]] = [{}]
        self._entities = self._portfolios = 1

    def _entity_names(self, rows: Rows) -> dict[str, str]:
        self._entities += 1
        return rows.new_names() | {ENTITY_MARK: f"e{self._entities:04}"}

    def grow_to(self, *, periods: int, acvas: int, organisations: int) -> None:
        """The ACVAs share the new entities evenly. The organisations left over have no project yet."""
        agencies = [
            self._acva.new_names() | {ACVA_MARK: f"a{n:04}"} for n in range(len(self._agencies), acvas)
        ]
        self._agencies += agencies
        turns = range(self._portfolios, periods // originals.PERIODS)
        self._portfolios += len(turns)
        portfolios = [self._entity_names(self._portfolio) | self._agencies[n % acvas] for n in turns]
        left_over = organisations - 1 - acvas - self._entities
        with in_bulk():
            self._acva.copy(agencies)
            self._portfolio.copy(portfolios, over=HISTORY)
            self._newcomer.copy([self._entity_names(self._newcomer) for _ in range(left_over)])
