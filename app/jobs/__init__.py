"""The queue's tasks: run a plan, store the result."""
