"""Charts as SVG, which needs no script and prints sharply."""
