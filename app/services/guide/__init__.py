"""The guided start: what can be answered, what it rests on, and what to bring next."""
