"""Marking homework: from the files that students hand in to marks, feedback and a summary."""
