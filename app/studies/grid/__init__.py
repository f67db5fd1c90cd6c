"""Studies of a grid."""
