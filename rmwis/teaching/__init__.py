"""Homework for a class: a different exercise for each student, and the marking of what they hand in."""
