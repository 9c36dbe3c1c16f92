"""Speed and memory, each beside its baseline in the same run: python3 run.py benchmark."""
