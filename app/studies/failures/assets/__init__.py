"""Each asset against its class, and each class against generic data."""
