"""The instance as a whole: settings, routes, hooks, commands, server processes, backup and the demo."""
