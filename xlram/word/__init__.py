"""A document as a Word file, by way of an outline that Hangul shares."""
