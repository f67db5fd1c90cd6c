"""The studies, by subject. Each reads its inputs, computes, and stores a result."""
