"""For a class: lessons, the course, and homework."""
