"""Lets `python -m floquet_teach` stand for the floquet-teach command."""

from .launcher import main

if __name__ == "__main__":
    raise SystemExit(main())
