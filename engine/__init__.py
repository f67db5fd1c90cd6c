"""The mathematics: arrays and frozen dataclasses in and out; no store, file or screen."""
