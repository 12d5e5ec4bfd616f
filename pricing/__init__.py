"""Duals in; columns and a proved bound out."""
