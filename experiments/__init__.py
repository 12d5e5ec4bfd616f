"""The papers' tables and the comparison with peers: `python -m experiments list`."""
