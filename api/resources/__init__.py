"""The routes, one module to a resource. Each calls the services that the pages call."""
