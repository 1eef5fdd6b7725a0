"""The parts that serve any decoder of a user. It has no line in the registry, since no option names it."""
