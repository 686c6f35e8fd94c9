"""One visitor's state: their instance and criterion, undo, what the browser keeps, and links."""
