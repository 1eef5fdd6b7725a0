"""Lessons: their files, their figures, and the page that holds them all."""
