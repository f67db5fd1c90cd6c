"""The reliability to expect from a layout, and the usual bus schemes side by side."""
