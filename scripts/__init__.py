"""Tasks for maintainers. Run them through run.py."""
