"""What caution costs: the tonnes that each conservative choice, default, gap or late calibration moved."""

from calc.caution.reruns import costs

__all__ = ["costs"]
