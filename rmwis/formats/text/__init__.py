"""From bytes to lines, tokens and numbers."""
