"""Changing the register by hand."""
