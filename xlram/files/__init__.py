"""Writing any file whole, and never over someone's work."""
