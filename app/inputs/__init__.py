"""From the store to the engine's types, once for all the studies that read them."""
