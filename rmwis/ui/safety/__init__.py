"""The page "What does safety cost?"."""
