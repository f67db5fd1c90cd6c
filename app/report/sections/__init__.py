"""What each part of a report says. A section is a function of `Studies`."""
