"""The least load that a grid must shed in one state."""
