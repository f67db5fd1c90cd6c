"""The documented views: what analysts query, and what Gridward itself reads."""
