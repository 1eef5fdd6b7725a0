"""The figures of docs/performance.md. Each speed is a ratio of two measurements made in the same run."""
