"""Homework: a different block for each student, its printable sheet, and the key."""
