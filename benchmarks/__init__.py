"""Speed and memory targets, each measured beside its baseline. Run `python -m benchmarks [NAME…]`."""
