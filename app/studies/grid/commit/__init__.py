"""Unit commitment before a storm."""
