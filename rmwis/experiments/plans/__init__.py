"""What an experiment consists of, the thesis's own, and how long one takes."""
