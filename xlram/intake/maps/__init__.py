"""Maps: which cells of an analyst's own model stand for which of xlram's names."""
