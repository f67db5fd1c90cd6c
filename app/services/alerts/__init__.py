"""Telling people: what a refresh looks for, the outbox, and sending."""
