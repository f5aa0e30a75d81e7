"""A document as a Hangul (.hwpx) file."""
