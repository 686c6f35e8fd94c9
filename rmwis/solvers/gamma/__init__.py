"""Intervals with a budget of uncertainty Γ.

Solutions and rivals are independent sets throughout. For a cover they stand for their complements.
"""
