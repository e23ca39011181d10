"""Background jobs: the queue, the scheduler, heartbeats, and the recovery of lost jobs."""
