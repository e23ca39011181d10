from tests.monitoring.snapshots import take

__all__ = ["take"]
