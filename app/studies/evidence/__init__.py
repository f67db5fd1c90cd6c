"""Curves fitted to trials and to outage histories."""
